"""The rules of RRO 2024, as a person might write them from its description."""

RULES = """
[test]
title = "RRO"
language = "en"
start = 2024-04-28T15:00:00Z
end = 2024-04-28T16:59:00Z
deadline = 2024-05-10
tour_minutes = 60
bands = ["80m"]
modes = ["CW", "SSB"]
exchange = ["report", "serial", "county"]
repeats = { per = ["tour", "mode"] }
cross_check = { tolerance_minutes = 5 }

[test.fields.county]
kind = "code"
"""
COUNTIES = "AB AG AR BC BH BN BR BT BU BV BZ CJ CL CS CT CV DB DJ GJ GL GR HD HR IF IL IS MH MM MS NT OT PH SB SJ SM SV"
COUNTIES += " TL TM TR VL VN VS RRO"
COUNTY_KEYS = {
    "plain": "",
    "shape": 'shape = "??"',
    "pattern": 'pattern = "[A-Z]{2}|RRO"',
    "values": f"values = {COUNTIES.split()}",
}
