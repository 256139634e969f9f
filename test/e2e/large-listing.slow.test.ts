import { truncateSync } from 'node:fs'
import { test } from 'vitest'
import { LARGE_FILE_MB, MAX_LISTING_MB } from '../../src/shared/api/limits'
import { scratchFile } from '../support/cli'
import { generateListing } from '../support/generators/listing'
import { chooseFiles } from './support/actions'
import { openApp } from './support/app'

test('a listing past the limit is refused with advice, and a large one is sent in pieces', async (context) => {
  const { page } = await openApp(context)
  const huge = scratchFile('huge.yaml', 'apiVersion: v1\n')
  truncateSync(huge, MAX_LISTING_MB * 2 ** 20 + 1)
  await chooseFiles(page, 'Open files…', huge)
  await page.getByText(/huge.yaml is larger than the limit of 512 MB.*To make a smaller one/).waitFor()

  const listing = scratchFile('listing.json', [...generateListing(LARGE_FILE_MB + 0.5, 'json')].join(''))
  await chooseFiles(page, 'Open files…', listing)
  await page.getByText('tenant-0000/keeper').first().waitFor({ timeout: 100_000 })
})
