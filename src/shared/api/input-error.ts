/** The user's input is at fault. The message names the file, place and cause, and is shown as it is. */
export class InputError extends Error {
  override readonly name: string = 'InputError'
}
