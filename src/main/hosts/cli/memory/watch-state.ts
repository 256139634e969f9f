/** The cells of the array that the main thread shares with its watchdog. */
export const CELL = { state: 0, ceilingMb: 1 } as const

/** The main thread moves from idle to watched and back. The watchdog moves from watched to fired. */
export const STATE = { idle: 0, watched: 1, fired: 2 } as const
