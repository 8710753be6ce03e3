"""What users put in the place of standard error."""

import os


class Logger:
    """It has only ``write`` and ``flush``, and both raise after so many writes."""

    def __init__(self, lasts=float("inf")):
        self.texts, self._lasts = [], lasts

    def write(self, text):
        self.flush()
        self.texts.append(text)

    def flush(self):
        if len(self.texts) >= self._lasts:
            raise LookupError("the log is gone")


class TerminalLogger(Logger):
    def isatty(self):
        return True


def closed_file():
    with open(os.devnull, "w") as file:
        return file
