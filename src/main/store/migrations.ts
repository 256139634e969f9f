/** Entry n takes a database from format n to n + 1. Released entries never change: add one. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE projects (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    name       TEXT NOT NULL,
    notes      TEXT NOT NULL DEFAULT '',
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    deleted_at INTEGER
  ) STRICT;

  CREATE TABLE contents (
    hash  TEXT PRIMARY KEY,                    -- SHA-256 of the bytes
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE revisions (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    number     INTEGER NOT NULL,
    digest     TEXT NOT NULL,
    kind       TEXT NOT NULL,
    notes      TEXT NOT NULL DEFAULT '',
    created_at INTEGER NOT NULL,
    UNIQUE (project_id, number)
  ) STRICT;
  CREATE INDEX revisions_by_digest ON revisions (digest);

  CREATE TABLE revision_files (
    revision_id INTEGER NOT NULL REFERENCES revisions ON DELETE CASCADE,
    position    INTEGER NOT NULL,
    name        TEXT NOT NULL,
    hash        TEXT NOT NULL REFERENCES contents,
    PRIMARY KEY (revision_id, position)
  ) STRICT;
  CREATE INDEX revision_files_by_hash ON revision_files (hash);

  CREATE TABLE questions (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    position   INTEGER NOT NULL,
    name       TEXT NOT NULL,
    key        TEXT NOT NULL,                  -- as runs.question_key
    question   TEXT NOT NULL,                  -- JSON
    options    TEXT NOT NULL,                  -- JSON
    expected   TEXT,                           -- a verdict
    created_at INTEGER NOT NULL,
    deleted_at INTEGER
  ) STRICT;
  CREATE INDEX questions_by_project ON questions (project_id, position);
  CREATE UNIQUE INDEX questions_by_key ON questions (project_id, key) WHERE deleted_at IS NULL;

  CREATE TABLE runs (
    id              INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id      INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    revision_id     INTEGER NOT NULL REFERENCES revisions ON DELETE CASCADE,
    question_key    TEXT NOT NULL,             -- SHA-256 of the question's identity
    repeats         INTEGER REFERENCES runs ON DELETE SET NULL,
    version         TEXT NOT NULL,             -- of Leakpath
    imported_at     INTEGER,
    origin          TEXT NOT NULL,
    status          TEXT NOT NULL,
    verdict         TEXT,
    summary         TEXT,
    witness_length  INTEGER,
    milliseconds    REAL,
    reachable_types INTEGER,
    error           TEXT,
    notes           TEXT NOT NULL DEFAULT '',
    owner_host      TEXT NOT NULL,
    owner_pid       INTEGER NOT NULL,
    owner_seen_at   INTEGER NOT NULL,
    created_at      INTEGER NOT NULL,
    started_at      INTEGER,
    finished_at     INTEGER,
    options         TEXT NOT NULL,             -- JSON
    question        TEXT NOT NULL              -- JSON, as it was asked. Last, since a snapshot makes it long
  ) STRICT;
  CREATE INDEX runs_by_project ON runs (project_id, id);
  CREATE INDEX runs_by_revision ON runs (revision_id);
  CREATE INDEX runs_by_question ON runs (project_id, question_key, revision_id);
  CREATE INDEX runs_by_original ON runs (repeats) WHERE repeats IS NOT NULL;
  CREATE INDEX runs_unfinished ON runs (project_id, id) WHERE status IN ('queued', 'running');

  -- Apart from the runs, so that listing them never reads a witness or a graph.
  CREATE TABLE results (
    run_id    INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    json_gzip BLOB NOT NULL
  ) STRICT;

  CREATE TABLE settings (
    key   TEXT PRIMARY KEY,
    value TEXT NOT NULL                        -- JSON
  ) STRICT;
  `,
  `
  -- Counted from 1 within the project.
  ALTER TABLE runs ADD COLUMN run_number INTEGER NOT NULL DEFAULT 0;
  UPDATE runs SET run_number = ranked.number
    FROM (SELECT id, row_number() OVER (PARTITION BY project_id ORDER BY id) AS number FROM runs) AS ranked
    WHERE ranked.id = runs.id;
  CREATE UNIQUE INDEX runs_by_number ON runs (project_id, run_number);

  CREATE TABLE repairs (
    run_id    INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    json_gzip BLOB NOT NULL
  ) STRICT;

  CREATE TABLE audits (
    revision_id INTEGER PRIMARY KEY REFERENCES revisions ON DELETE CASCADE,
    basis       TEXT NOT NULL,                 -- SHA-256 of Leakpath's version and the marks; empty if imported
    created_at  INTEGER NOT NULL,
    json_gzip   BLOB NOT NULL
  ) STRICT;

  CREATE TABLE acceptances (
    project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    finding_id TEXT NOT NULL,
    reason     TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    finding    TEXT NOT NULL,                  -- JSON: its title, target, severity and sources at the time
    PRIMARY KEY (project_id, finding_id)
  ) STRICT;

  CREATE TABLE marks (
    project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    field      TEXT NOT NULL,                  -- reach or access
    value      TEXT NOT NULL,
    PRIMARY KEY (project_id, field, value)
  ) STRICT;
  `,
  `
  CREATE TABLE audit_settings (
    project_id INTEGER PRIMARY KEY REFERENCES projects ON DELETE CASCADE,
    question   TEXT NOT NULL                   -- JSON
  ) STRICT;

  -- The identity of the settings that it was made under.
  ALTER TABLE audits ADD COLUMN settings TEXT NOT NULL DEFAULT '[]';

  -- A cache, so that listing projects unpacks no audit.
  CREATE TABLE audit_counts (
    revision_id INTEGER PRIMARY KEY REFERENCES audits ON DELETE CASCADE,
    basis       TEXT NOT NULL,                 -- SHA-256 of all that the counts depend on
    counts      TEXT NOT NULL                  -- JSON
  ) STRICT;

  -- SHA-256 of the file as it was given, where it is stored without its secrets.
  ALTER TABLE revision_files ADD COLUMN given_hash TEXT;
  `,
]
