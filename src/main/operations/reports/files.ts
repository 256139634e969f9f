import { extname } from 'node:path'
import { toCsv } from '../../../shared/csv'
import { GraphIndex } from '../../../shared/graph/neighbourhood'
import { isDrawable, sceneOf } from '../../../shared/graph/route-scene'
import type { Report } from '../../../shared/reports/report'
import { drawRoutes } from '../../../shared/reports/routes-svg'
import { drawSvg } from '../../../shared/reports/svg'

export interface ReportFile {
  readonly path: string
  readonly content: string | Uint8Array
}

/** The form is that of the path's extension. Tables after the first go beside it, as `NAME-TABLE.csv`. */
export async function reportFiles({ html, tables, graph, routes }: Report, path: string): Promise<ReportFile[]> {
  const extension = extname(path)
  const format = extension.toLowerCase()
  if (format === '.csv') {
    return tables.map(({ name, columns, rows }, at) => ({
      path: at === 0 ? path : `${path.slice(0, -extension.length)}-${name}${extension}`,
      content: toCsv([columns, ...rows]),
    }))
  }
  if (format !== '.svg' && format !== '.png') return [{ path, content: html() }]
  const picture = isDrawable(routes)
    ? drawRoutes(sceneOf(routes))
    : graph?.nodes.length && drawSvg(new GraphIndex(graph).neighbourhood(0, []))
  if (!picture) return []
  return [{ path, content: format === '.svg' ? picture.svg.text : await (await import('./png')).toPng(picture) }]
}
