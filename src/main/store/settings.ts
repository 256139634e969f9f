import type { Database } from './sqlite'

export class Settings {
  constructor(private readonly database: Database) {}

  get<Value>(key: string): Value | undefined {
    const json = this.database.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key)
    return json === undefined ? undefined : JSON.parse(json)
  }

  set(key: string, value: unknown): void {
    this.database.prepare('INSERT OR REPLACE INTO settings (key, value) VALUES (?, ?)').run(key, JSON.stringify(value))
  }
}
