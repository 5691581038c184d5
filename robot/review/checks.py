"""The table of checks."""

from robot.review import eligibility, listeners, slips, standings, twins

# Each is given one suspect log, with what its partners logged.
OF_A_LOG = (slips.own_call, slips.clock, slips.band, slips.mode, slips.columns, slips.sent_fields)

# Each is given the results.
OF_THE_RESULTS = (
    twins.same_station,
    twins.split_entries,
    listeners.clock,
    eligibility.declarations,
    eligibility.signed_as_barred,
    eligibility.without_serials,
    eligibility.outside_area,
    eligibility.outside_segments,
    standings.prize_rule,
    standings.joined_teams,
)
