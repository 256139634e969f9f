import type { ChannelName } from '../../../shared/api/channels'
import { compareService } from './compare'
import { editingService } from './editing'
import { historyService } from './history'
import { jobService } from './jobs'
import { preferenceService } from './preferences'
import { projectService } from './projects'
import { questionService } from './questions'
import { repairService } from './repair'
import { revisionService } from './revisions'
import { runService } from './runs'
import { sampleService } from './samples'
import { selinuxService } from './selinux'
import type { Handler } from './service'
import { steppingService } from './stepping'
import { tableService } from './tables'
import { tailoringService } from './tailoring'
import { templateService } from './templates'

export const handlers: { [Name in ChannelName]: Handler<Name> } = {
  ...preferenceService,
  ...projectService,
  ...compareService,
  ...repairService,
  ...revisionService,
  ...runService,
  ...questionService,
  ...historyService,
  ...sampleService,
  ...jobService,
  ...selinuxService,
  ...editingService,
  ...steppingService,
  ...tableService,
  ...tailoringService,
  ...templateService,
}
