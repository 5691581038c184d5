-- A stored log keeps the reading by which it was accepted. The robot fills it in for older rows.
ALTER TABLE files ADD COLUMN reading INTEGER REFERENCES blobs;

ALTER TABLE decisions ADD COLUMN details TEXT NOT NULL DEFAULT '';

-- Format 1 wrote a mail's occasion behind its purpose.
ALTER TABLE outbox ADD COLUMN occasion TEXT NOT NULL DEFAULT '';
UPDATE outbox SET purpose = 'closing-delayed', occasion = substr(purpose, 15) WHERE purpose GLOB 'delayed False *';
UPDATE outbox SET purpose = 'final-delayed', occasion = substr(purpose, 14) WHERE purpose GLOB 'delayed True *';
UPDATE outbox SET purpose = 'cannot-read', occasion = substr(purpose, 14) WHERE purpose GLOB 'failing read *';
UPDATE outbox SET purpose = 'cannot-send', occasion = substr(purpose, 14) WHERE purpose GLOB 'failing send *';
UPDATE outbox SET purpose = 'undecided', occasion = substr(purpose, 18) WHERE purpose GLOB 'ruled nothing on *';
UPDATE outbox SET purpose = 'contested', occasion = substr(purpose, 11) WHERE purpose GLOB 'contested *';

ALTER TABLE outbox ADD COLUMN doubts INTEGER NOT NULL DEFAULT 0;
ALTER TABLE outbox ADD COLUMN refusals INTEGER NOT NULL DEFAULT 0;
ALTER TABLE outbox ADD COLUMN first_refused_at TEXT;
ALTER TABLE outbox ADD COLUMN last_refused_at TEXT;
ALTER TABLE outbox ADD COLUMN singled_out INTEGER NOT NULL DEFAULT 0;
ALTER TABLE outbox ADD COLUMN returns INTEGER NOT NULL DEFAULT 0;
ALTER TABLE outbox ADD COLUMN protest_by TEXT;
CREATE INDEX outbox_by_state ON outbox (contest, state, kind);

ALTER TABLE mailboxes ADD COLUMN failing_folders TEXT NOT NULL DEFAULT '';
ALTER TABLE mailboxes ADD COLUMN folders_failing_since TEXT;
ALTER TABLE mailboxes ADD COLUMN folders_error TEXT NOT NULL DEFAULT '';
CREATE INDEX messages_by_arrival ON messages (mailbox, received);

-- Every letter is numbered among the protests. Format 1 had only those that hold the results.
ALTER TABLE protests ADD COLUMN holds_results INTEGER NOT NULL DEFAULT 1;
ALTER TABLE protests ADD COLUMN files TEXT NOT NULL DEFAULT '';
ALTER TABLE protests ADD COLUMN receipt INTEGER NOT NULL DEFAULT 0;
ALTER TABLE protests ADD COLUMN withdrawal INTEGER NOT NULL DEFAULT 0;
ALTER TABLE protests ADD COLUMN copies TEXT NOT NULL DEFAULT '';
ALTER TABLE notes ADD COLUMN letter INTEGER NOT NULL DEFAULT 0;
ALTER TABLE contests ADD COLUMN looked_back INTEGER NOT NULL DEFAULT 0;
CREATE INDEX submissions_by_sender ON submissions (contest, sender);
CREATE INDEX submissions_by_message ON submissions (message);

ALTER TABLE contests ADD COLUMN edition INTEGER NOT NULL DEFAULT 1;
ALTER TABLE contests ADD COLUMN waits_for TEXT NOT NULL DEFAULT '';
CREATE TABLE reviews (id INTEGER PRIMARY KEY, contest TEXT NOT NULL UNIQUE, inputs TEXT NOT NULL, items TEXT NOT NULL);

-- Each is asked for every mail, and would otherwise walk through all the mail before it.
CREATE INDEX messages_by_fingerprint ON messages (fingerprint, state);
CREATE INDEX outbox_by_correspondent ON outbox (recipient, contest);
CREATE INDEX outbox_by_refusals ON outbox (mailbox, state, refusals);
