-- Times are ISO 8601 text in UTC, which sorts in time order. rows.py describes the columns.
CREATE TABLE blobs (id INTEGER PRIMARY KEY, data BLOB NOT NULL);

CREATE TABLE mailboxes (
    id INTEGER PRIMARY KEY, address TEXT NOT NULL UNIQUE, first_served TEXT NOT NULL,
    read_at TEXT, read_by_wall_clock TEXT, read_failing_since TEXT, read_error TEXT NOT NULL,
    paused_until TEXT, send_failing_since TEXT, send_error TEXT NOT NULL, sent_by_wall_clock TEXT
);

CREATE TABLE cursors (
    id INTEGER PRIMARY KEY, mailbox TEXT NOT NULL, folder TEXT NOT NULL,
    uidvalidity INTEGER NOT NULL, last_uid INTEGER NOT NULL, scope TEXT NOT NULL,
    UNIQUE (mailbox, folder)
);

CREATE TABLE contests (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL UNIQUE, first_served TEXT NOT NULL, may_send INTEGER NOT NULL,
    start TEXT NOT NULL, digest_at TEXT, closed_at TEXT, released_at TEXT, final_at TEXT,
    published_inputs TEXT NOT NULL, error TEXT NOT NULL
);

CREATE TABLE messages (
    id INTEGER PRIMARY KEY, mailbox TEXT NOT NULL, fingerprint TEXT NOT NULL, received TEXT NOT NULL,
    blob INTEGER NOT NULL REFERENCES blobs, truncated INTEGER NOT NULL, handed_over INTEGER NOT NULL,
    state TEXT NOT NULL, attempts INTEGER NOT NULL, contest TEXT NOT NULL, kind TEXT NOT NULL,
    sender TEXT NOT NULL, subject TEXT NOT NULL, error TEXT NOT NULL,
    UNIQUE (fingerprint, mailbox)
);
CREATE INDEX messages_by_state ON messages (state, received);

CREATE TABLE submissions (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL, message INTEGER NOT NULL REFERENCES messages,
    mailbox TEXT NOT NULL, sender TEXT NOT NULL, received TEXT NOT NULL, dated TEXT,
    station TEXT NOT NULL, call TEXT NOT NULL, category TEXT NOT NULL, qsos INTEGER NOT NULL,
    bands TEXT NOT NULL, lines_hash TEXT NOT NULL, timely_decision TEXT NOT NULL, faultless INTEGER NOT NULL,
    findings TEXT NOT NULL, digested INTEGER NOT NULL
);
CREATE INDEX submissions_by_station ON submissions (contest, station);

CREATE TABLE decisions (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL, kind TEXT NOT NULL, judge TEXT NOT NULL, at TEXT NOT NULL,
    reason TEXT NOT NULL, call TEXT NOT NULL, target INTEGER NOT NULL, value TEXT NOT NULL, text TEXT NOT NULL,
    bands TEXT NOT NULL, undone INTEGER NOT NULL, digested INTEGER NOT NULL
);
CREATE INDEX decisions_by_contest ON decisions (contest, undone);

CREATE TABLE files (
    id INTEGER PRIMARY KEY, submission INTEGER NOT NULL REFERENCES submissions, transcript INTEGER REFERENCES decisions,
    name TEXT NOT NULL, is_log INTEGER NOT NULL, part INTEGER NOT NULL, blob INTEGER NOT NULL REFERENCES blobs
);
CREATE INDEX files_by_submission ON files (submission);

CREATE TABLE tokens (
    id INTEGER PRIMARY KEY, token TEXT NOT NULL UNIQUE, contest TEXT NOT NULL, matter TEXT NOT NULL,
    used INTEGER NOT NULL
);
CREATE INDEX tokens_by_matter ON tokens (contest, matter);

CREATE TABLE protests (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL, message INTEGER NOT NULL REFERENCES messages,
    call TEXT NOT NULL, sender TEXT NOT NULL, text TEXT NOT NULL, received TEXT NOT NULL
);

CREATE TABLE notes (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL, kind TEXT NOT NULL, at TEXT NOT NULL,
    address TEXT NOT NULL, call TEXT NOT NULL, detail TEXT NOT NULL, digested INTEGER NOT NULL
);

CREATE TABLE results (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL, station TEXT NOT NULL, call TEXT NOT NULL,
    summary TEXT NOT NULL, mailed TEXT NOT NULL, UNIQUE (contest, station)
);

CREATE TABLE outbox (
    id INTEGER PRIMARY KEY, contest TEXT NOT NULL, mailbox TEXT NOT NULL, recipient TEXT NOT NULL,
    kind TEXT NOT NULL, purpose TEXT NOT NULL, call TEXT NOT NULL, subject TEXT NOT NULL, priority INTEGER NOT NULL,
    message_id TEXT NOT NULL UNIQUE, blob INTEGER NOT NULL REFERENCES blobs, queued_at TEXT NOT NULL,
    not_before TEXT NOT NULL, state TEXT NOT NULL, attempts INTEGER NOT NULL, sent_at TEXT, error TEXT NOT NULL
);
CREATE INDEX outbox_to_send ON outbox (mailbox, state, priority, attempts, id);
CREATE INDEX outbox_by_recipient ON outbox (recipient, queued_at);
CREATE INDEX outbox_by_purpose ON outbox (contest, purpose);
CREATE INDEX outbox_by_sending ON outbox (mailbox, sent_at);
