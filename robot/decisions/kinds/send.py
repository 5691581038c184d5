"""An answer with files, for the command line."""

from robot.decisions.kind import Argument
from robot.decisions.kinds.answer import Answer


class Send(Answer, frozen=True):
    name = "send"
    summary = "answer a letter or a protest, with files"
    area = "letters"
    arguments = (Argument("letter", "its number", "letters", listing="names"),)
    attachment = "what to attach"
