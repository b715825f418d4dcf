"""Types into the REPL of fa.exe. On a terminal, Wine gives it a Windows console."""

import fcntl
import os
import pty
import re
import select
import struct
import sys
import tempfile
import termios
import time

PATIENCE_SECONDS = 60
# Wine draws the console's screen with cursor movements, which stand for some of its spaces.
CONTROLS_AND_SPACES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|\s")
# Wine 8 hands colour codes on to the terminal, where Windows would draw them itself.
RED = re.compile(r"\x1b\[(\d+;)*(31|91)(;\d+)*mfailed")


def type_keys(terminal, keys):
    """Until Wine first reads a key, the terminal would edit the line itself."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while keys and termios.tcgetattr(terminal)[3] & termios.ICANON and time.monotonic() < deadline:
        time.sleep(0.05)
    os.write(terminal, keys.encode())


def type_and_expect(terminal, keys, wanted):
    """All that was drawn until `wanted` showed, with a new prompt after it."""
    type_keys(terminal, keys)
    pattern = re.compile(re.escape(wanted.replace(" ", "")) + ".*fa>")
    drawn = b""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not pattern.search(CONTROLS_AND_SPACES.sub("", drawn.decode(errors="replace"))):
        if not select.select([terminal], [], [], max(0, deadline - time.monotonic()))[0]:
            sys.exit(f"after {keys!r}, the console did not show {wanted!r}: {drawn[-1000:]!r}")
        drawn += os.read(terminal, 4096)
    return drawn.decode(errors="replace")


def main():
    with tempfile.TemporaryDirectory() as folder:
        child, terminal = pty.fork()
        if child == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 50, 100, 0, 0))
            os.chdir(folder)
            for name in ["NO_COLOR", "TERM", "CI"]:
                os.environ.pop(name, None)
            os.environ["FA_HISTORY"] = "history"
            os.execvp("wine", ["wine", sys.argv[1]])
        type_and_expect(terminal, "", "Type :help for help")
        type_and_expect(terminal, "count(/(a|b)*/, 10)\r", "1024")
        type_and_expect(terminal, "\x1b[A + 1\r", "1025")
        type_and_expect(terminal, "shor\t/é|ab/ . /z/)\r", '"éz"')
        type_and_expect(terminal, "nfa N {\rstart p; accept p; p -> p : a\r}; 6 * 7\r", "42")
        report = type_and_expect(terminal, "assert N == /a+/\r", "but not in")
        if not RED.search(report):
            sys.exit(f"the report is not in colour: {report!r}")
        type_keys(terminal, ":quit\r")
        if os.waitpid(child, 0)[1] != 0:
            sys.exit("the REPL ended with an error")
    print("the REPL edits, completes and colours in Wine's console")


main()
