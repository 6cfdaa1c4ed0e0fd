"""Runs a command, and writes its exit code, seconds and peak kilobytes to the file named first.

Linux counts the parent's peak memory towards a child's, so the parent has to be this small.
"""

import os
import sys
import time

if __name__ == "__main__":
    figures, *command = sys.argv[1:]
    started = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    seconds = time.perf_counter() - started
    with open(figures, "w") as file:
        print(os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss, file=file)
