import type { ChannelName } from '../../../shared/api/channels'
import { editingService } from './editing'
import { preferenceService } from './preferences'
import { projectService } from './projects'
import { revisionService } from './revisions'
import { runService } from './runs'
import { sampleService } from './samples'
import type { Handler } from './service'
import { steppingService } from './stepping'
import { tailoringService } from './tailoring'
import { templateService } from './templates'

export const handlers: { [Name in ChannelName]: Handler<Name> } = {
  ...preferenceService,
  ...projectService,
  ...revisionService,
  ...runService,
  ...sampleService,
  ...editingService,
  ...steppingService,
  ...tailoringService,
  ...templateService,
}
