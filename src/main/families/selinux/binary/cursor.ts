import { InputError } from '../../../../shared/api/input-error'
import { MAX_NAME_BYTES } from '../../../../shared/families/selinux/limits'

const TEXT_WINDOW = 0x10000
const NOT_PLAIN = /[^ -~]/
const CONTROL_CHARACTER = /\p{Cc}/u

/** Reads little-endian, unaligned values, and refuses whatever the file is too short to hold. */
export class Cursor {
  readonly view: DataView
  /** The part of the policy being read, for messages. */
  section = 'header'
  private readonly buffer: Buffer
  /** A stretch of the file as text: cutting thousands of names from it is quicker than decoding each. */
  private text = ''
  private textStart = 0

  constructor(
    private readonly fileName: string,
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  }

  get remaining(): number {
    return this.bytes.length - this.at
  }

  /** A second cursor on the same file, for parts that are decoded when first needed. */
  fork(at: number): Cursor {
    return new Cursor(this.fileName, this.bytes, at)
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    const start = this.at
    if (length > this.bytes.length - start) this.endsEarly()
    this.at = start + length
    return start
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), true)
  }

  /** The length of a list. Checking it against the rest of the file bounds every loop and allocation. */
  count(leastBytesEach: number): number {
    const count = this.u32()
    if (count * leastBytesEach > this.remaining) this.endsEarly()
    return count
  }

  /** The value of a symbol, from 1 to `highest`. */
  value(what: string, highest: number): number {
    const value = this.u32()
    if (value < 1 || value > highest) this.fail(`${what} ${value} is not declared`)
    return value
  }

  name(length: number): string {
    if (length === 0 || length > MAX_NAME_BYTES) this.fail(`a name is ${length} bytes long`)
    const start = this.skip(length)
    if (start < this.textStart || this.at > this.textStart + this.text.length) {
      this.textStart = start
      this.text = this.buffer.toString('latin1', start, start + TEXT_WINDOW)
    }
    const plain = this.text.slice(start - this.textStart, this.at - this.textStart)
    if (!NOT_PLAIN.test(plain)) return plain
    const name = this.buffer.toString('utf8', start, this.at)
    if (CONTROL_CHARACTER.test(name)) this.fail('a name holds a control character')
    return name
  }

  /** The bytes from `start` to here, as a key for telling equal records apart from others. */
  keySince(start: number): string {
    return this.buffer.toString('latin1', start, this.at)
  }

  refuse(reason: string): never {
    throw new InputError(`${this.fileName}: ${reason}`)
  }

  fail(cause: string): never {
    return this.refuse(`the policy is damaged in its ${this.section}, near byte ${this.at}: ${cause}`)
  }

  endsEarly(): never {
    return this.refuse(
      `the policy is truncated or damaged: the file ends at byte ${this.bytes.length}, inside its ${this.section}`,
    )
  }
}
