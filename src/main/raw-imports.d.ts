/** A text file that is bundled as a string. */
declare module '*?raw' {
  const text: string
  export default text
}

/** A file that is bundled as a data URL. */
declare module '*?inline' {
  const url: string
  export default url
}
