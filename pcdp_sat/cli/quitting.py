"""Ending the process at once on a second Ctrl-C."""

import os
import signal
import socket
import threading
from collections.abc import Callable

from pcdp_sat.cli.exits import INTERRUPTED
from pcdp_sat.cli.progress import status_line
from pcdp_sat.support.interrupts import uninterruptible_work


def quit_on_second_interrupt(last_words: Callable[[], None]) -> None:
    """Start a thread that counts the Ctrl-Cs, and ends the process on the second.

    A handler would not do: Python runs none while it is inside numpy or a kernel. But it reports
    each signal on a socket at once. Solvers and workers end by themselves when this process does.
    """
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.fileno(), warn_on_full_buffer=False)

    def wait_for_interrupt() -> None:
        while receiver.recv(1)[0] != signal.SIGINT:
            pass

    def watch() -> None:
        with receiver, sender:
            wait_for_interrupt()
            status_line.is_stopping = True
            wait_for_interrupt()
            with uninterruptible_work:
                try:
                    last_words()
                finally:
                    os._exit(INTERRUPTED)

    threading.Thread(target=watch, daemon=True).start()
