"""A log is taken back at its sender's wish. The robot records this itself when the sender asks plainly and in time."""

from robot.decisions.kinds.reject import Reject


class Withdraw(Reject, frozen=True):
    name = "withdraw"
    summary = "withdraw a log at its sender's wish; by call, all that the station has sent"
    area = "letters"
    menu_place = None
