/** A recursive function that writes `yield call()` for `call()`, so that its depth is not bound by the stack. */
export type Recursion<Result> = Generator<Recursion<Result>, Result, Result>

export function runRecursion<Result>(outermost: Recursion<Result>): Result {
  const calls = [outermost]
  let result: Result | undefined
  for (let call = calls.at(-1); call; call = calls.at(-1)) {
    const next = call.next(result as Result)
    if (next.done) {
      result = next.value
      calls.pop()
    } else calls.push(next.value)
  }
  return result as Result
}
