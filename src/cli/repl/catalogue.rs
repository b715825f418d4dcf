//! The list of the commands that begin with a colon.

pub struct ColonCommand {
    pub name: &'static str,
    /// What follows it, in brackets if it may be left out.
    pub argument: &'static str,
    pub help: &'static str,
}

const fn command(name: &'static str, argument: &'static str, help: &'static str) -> ColonCommand {
    ColonCommand { name, argument, help }
}

pub const COMMANDS: [ColonCommand; 9] = [
    command("help", "[TOPIC]", "this list, or help on a topic or a function"),
    command("list", "", "the definitions so far"),
    command("show", "EXPR", "draw an automaton, and open the picture"),
    command("load", "FILE", "run a script here"),
    command("reload", "", "run the loaded scripts again"),
    command("save", "FILE.fa", "write a script that reproduces the definitions"),
    command("save!", "FILE.fa", "the same, even if that replaces another file"),
    command("reset", "", "forget all definitions"),
    command("quit", "", "leave; so does Ctrl-D"),
];
