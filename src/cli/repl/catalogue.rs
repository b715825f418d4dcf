//! The list of the commands that begin with a colon.

#[derive(Clone, Copy)]
pub enum ReplAction {
    Help,
    List,
    Show,
    Load,
    Reload,
    Save { may_replace: bool },
    Reset,
    Quit,
}

pub struct ColonCommand {
    pub action: ReplAction,
    pub name: &'static str,
    /// What follows it, in brackets if it may be left out.
    pub argument: &'static str,
    pub help: &'static str,
}

const fn command(
    action: ReplAction,
    name: &'static str,
    argument: &'static str,
    help: &'static str,
) -> ColonCommand {
    ColonCommand { action, name, argument, help }
}

pub const COMMANDS: [ColonCommand; 9] = [
    command(ReplAction::Help, "help", "[TOPIC]", "this list, or help on a topic or a function"),
    command(ReplAction::List, "list", "", "the definitions so far"),
    command(ReplAction::Show, "show", "EXPR", "draw an automaton, and open the picture"),
    command(ReplAction::Load, "load", "FILE", "run a script here"),
    command(ReplAction::Reload, "reload", "", "run the loaded scripts again"),
    command(
        ReplAction::Save { may_replace: false },
        "save",
        "FILE.fa",
        "write a script that reproduces the definitions",
    ),
    command(
        ReplAction::Save { may_replace: true },
        "save!",
        "FILE.fa",
        "the same, even if that replaces another file",
    ),
    command(ReplAction::Reset, "reset", "", "forget all definitions"),
    command(ReplAction::Quit, "quit", "", "leave; so does Ctrl-D"),
];
