declare module 'seek-bzip' {
  interface Input {
    eof(): boolean
    readByte(): number
    read(buffer: Uint8Array, offset: number, length: number): number
  }
  const Bunzip: { decode(input: Input, output: { writeByte(byte: number): void }, multistream: boolean): void }
  export default Bunzip
}
