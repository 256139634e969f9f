import { Fragment, type ReactElement } from 'react'

/** A path or a dotted name that breaks between its parts, where it has to break. */
export function Breakable({ text }: { text: string }): ReactElement {
  let offset = 0
  return (
    <>
      {text.split(/(?<=[/.])(?=\D)/).map((part) => {
        offset += part.length
        return (
          <Fragment key={offset}>
            {part}
            <wbr />
          </Fragment>
        )
      })}
    </>
  )
}
