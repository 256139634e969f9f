export const CALL = 'leakpath:call'
export const EVENT = 'leakpath:event'
