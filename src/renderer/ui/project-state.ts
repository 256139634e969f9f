import { useSyncExternalStore } from 'react'

export interface ProjectState<Value> {
  get(projectId: number): Value
  set(projectId: number, value: Value): void
  useValue(projectId: number): Value
}

/** A value for each project that outlives a visit to another screen, and that other screens can set. */
export function createProjectState<Value>(blank: Value): ProjectState<Value> {
  const values = new Map<number, Value>()
  const listeners = new Set<() => void>()
  const get = (projectId: number): Value => values.get(projectId) ?? blank
  const subscribe = (listener: () => void) => {
    listeners.add(listener)
    return () => listeners.delete(listener)
  }
  return {
    get,
    set(projectId, value) {
      values.set(projectId, value)
      for (const listener of listeners) listener()
    },
    useValue: (projectId) => useSyncExternalStore(subscribe, () => get(projectId)),
  }
}
