import { join } from 'node:path'
import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { expect } from 'vitest'

// For a few seconds, React Aria's hidden announcer still refers to a button that was busy and has gone.
const RUN_AXE = "axe.run({ exclude: '[data-live-announcer]' }, { preload: false })"

/** Checks the screen with axe, light and dark. Where LEAKPATH_SCREENSHOTS names a folder, saves both pictures there. */
export async function inspect(page: Page, name: string) {
  await page.evaluate(axe.source)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    const folder = process.env.LEAKPATH_SCREENSHOTS
    if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) })
    const { violations } = (await page.evaluate(RUN_AXE)) as axe.AxeResults
    const findings = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`))
    expect.soft(findings, `${name}, ${colorScheme}`).toEqual([])
  }
}
