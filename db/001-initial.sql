-- JSON columns hold text. docs/formats.md describes their keys.

CREATE TABLE runs (
  -- Never reused, since lock files are named by it.
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  -- JSON: the search with every default filled in, seed included. NULL for imported designs.
  plan TEXT,
  -- JSON: the latest budget, which a resume without flags goes on with.
  stop TEXT NOT NULL DEFAULT '{}',
  -- Of the package that began the run.
  version TEXT NOT NULL,
  -- A 'running' run whose lock nobody holds was killed, and reads as 'interrupted'.
  status TEXT NOT NULL CHECK (status IN ('running', 'interrupted', 'failed', 'finished', 'imported')),
  -- The stopping rule that was met, or the message of a failure.
  outcome TEXT,
  generations INTEGER NOT NULL DEFAULT 0,
  evaluations INTEGER NOT NULL DEFAULT 0,
  seconds REAL NOT NULL DEFAULT 0,
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL
) STRICT;

CREATE TABLE checkpoints (
  run_id INTEGER PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
  state TEXT NOT NULL,
  sha256 TEXT NOT NULL
) STRICT;

-- The hall of fame, or the Pareto front.
CREATE TABLE candidates (
  run_id INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  rank INTEGER NOT NULL,
  island INTEGER,
  generation INTEGER,
  -- JSON: the value of each objective as the search scored it.
  objectives TEXT NOT NULL,
  violation REAL NOT NULL,
  design TEXT NOT NULL,
  -- JSON, only for a plug-in's kinds, whose code commands that only read do not run.
  metrics TEXT,
  -- JSON, only for imported designs: what their file said of their origin.
  provenance TEXT,
  PRIMARY KEY (run_id, rank)
) STRICT;

CREATE TABLE history (
  run_id INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  generation INTEGER NOT NULL,
  island INTEGER NOT NULL,
  evaluations INTEGER NOT NULL,
  best REAL,
  mean REAL,
  restarts INTEGER NOT NULL,
  immigrants INTEGER NOT NULL,
  PRIMARY KEY (run_id, generation, island)
) STRICT, WITHOUT ROWID;

-- A validation belongs to one design, and stays when a later winner takes that design's place.
CREATE TABLE validations (
  run_id INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
  design_sha256 TEXT NOT NULL,
  result TEXT NOT NULL,
  PRIMARY KEY (run_id, design_sha256)
) STRICT;

-- Counts of a simulation's first `batches` batches, from which a longer one goes on.
CREATE TABLE tallies (
  -- A digest of the design, link, level, seed and version.
  point TEXT NOT NULL,
  batches INTEGER NOT NULL,
  frames INTEGER NOT NULL,
  -- Frame errors before the last batch. A simulation that wants no more than these would have stopped sooner.
  errors_before INTEGER NOT NULL,
  tally TEXT NOT NULL,
  PRIMARY KEY (point, batches)
) STRICT, WITHOUT ROWID;
