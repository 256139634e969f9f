import { MIGRATIONS } from '../../../../src/main/store/migrations'

/** The migrations of a later Leakpath. The last rebuilds a table that others refer to, and rewrites another. */
export const NEXT = [
  ...MIGRATIONS,
  'ALTER TABLE projects ADD COLUMN colour TEXT',
  `CREATE TABLE rebuilt (id INTEGER PRIMARY KEY, name, notes, created_at, updated_at, deleted_at, colour);
   INSERT INTO rebuilt SELECT id, name, notes, created_at, updated_at, deleted_at, 'blue' FROM projects;
   DROP TABLE projects;
   ALTER TABLE rebuilt RENAME TO projects;
   UPDATE runs SET notes = notes || 'migrated'`,
]
