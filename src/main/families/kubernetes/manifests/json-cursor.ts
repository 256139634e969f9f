/** A place in JSON text, between two tokens. */
export class JsonCursor {
  constructor(
    protected readonly text: string,
    public at: number,
  ) {}

  /** Moves to the next character that is no white space, and gives it. */
  protected next(): string | undefined {
    const { text } = this
    let { at } = this
    for (let code = text.charCodeAt(at); code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d; )
      code = text.charCodeAt(++at)
    this.at = at
    return text[at]
  }

  protected takes(mark: string): boolean {
    if (this.next() !== mark) return false
    this.at++
    return true
  }
}
