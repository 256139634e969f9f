/** A text file that is bundled as a string. */
declare module '*?raw' {
  const text: string
  export default text
}
