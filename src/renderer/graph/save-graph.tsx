import { ImageDown } from 'lucide-react'
import type { ReactElement } from 'react'
import { type Picture, pngScale } from '../../shared/reports/svg'
import { ActionMenu } from '../ui/menu'
import { saveFile } from '../ui/save-file'

async function savePng(picture: Picture): Promise<void> {
  const image = new Image()
  image.src = `data:image/svg+xml,${encodeURIComponent(picture.svg.text)}`
  await image.decode()
  const scale = pngScale(picture)
  const canvas = new OffscreenCanvas(Math.ceil(picture.width * scale), Math.ceil(picture.height * scale))
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
  saveFile('leakpath-graph.png', await canvas.convertToBlob(), 'image/png')
}

/** Saves what is on show, also what is scrolled out of view. */
export function SaveGraph({ draw }: { draw(): Picture }): ReactElement {
  const actions = [
    { label: 'Graph (SVG)', onAction: () => saveFile('leakpath-graph.svg', draw().svg.text, 'image/svg+xml') },
    { label: 'Graph (PNG)', onAction: () => void savePng(draw()) },
  ]
  return <ActionMenu label="Save the graph" icon={ImageDown} actions={actions} />
}
