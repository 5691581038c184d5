"""How much the robot is willing to read. Every limit lies well above what a real entry or contest needs."""

MEGABYTE = 1024 * 1024

MAX_MESSAGE_BYTES = 50 * MEGABYTE  # one mail, as the server holds it
MAX_CONTAINERS_IN_MAIL = 100  # archives and documents; together they may unpack to MAX_MESSAGE_BYTES of logs
MAX_FILE_BYTES = 100 * MEGABYTE  # one file of any kind; an archive may hold a whole contest

# One text file.
MAX_LOG_BYTES = 20 * MEGABYTE
MAX_LOG_LINES = 500_000  # ADIF may spend a line on each field
MAX_ADIF_RECORDS = 100_000
MAX_LINE_CHARS = 4_000
MAX_LOGS_IN_FILE = 2_500
MAX_FAULTY_LINES = 10_000  # findings
MAX_UNREADABLE_LINES = 2_000
MAX_IRREGULAR_LINES = 15_000  # Cabrillo lines of one log that must be read word by word
MAX_OTHER_LINES = 5_000  # neither empty nor a tagged QSO or a record: headers, text, a typed table's rows

# One log's QSO lines whose exchanges are not one plain word a field.
MAX_ODD_EXCHANGES = 10_000
MAX_JUNK_EXCHANGES = 500  # where hardly a word of most fits any field

# One document or workbook.
MAX_DOCUMENT_ELEMENTS = 300_000  # of its XML, or control words of RTF
MAX_RTF_PARAGRAPHS = 40_000  # control words that begin or end one
MAX_SHEET_CELLS = 60_000  # filled
MAX_SHEET_ELEMENTS = 250_000  # of its XML, which also lists cells that are only formatted
MAX_SHEET_COLUMNS = 256
MAX_CELL_CHARS = 32_767

# All the files of one archive or mail.
MAX_FAULTS_IN_ALL = 10_000  # beyond one for every four QSOs
MAX_WASTED_LINES = 20_000  # read without giving a QSO

# One archive, with all the archives inside it.
MAX_MEMBERS = 10_000
MAX_NESTING = 5
MAX_UNPACKED_BYTES = 256 * MEGABYTE
MAX_UNPACKED_LINES = 3_000_000
MAX_UNPACK_SECONDS = 60
MAX_UNPACK_MEMORY_BYTES = 1536 * MEGABYTE

MAX_NAME_CHARS = 150  # a longer file name is shortened
