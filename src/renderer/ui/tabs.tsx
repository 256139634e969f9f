import './tabs.css'
import type { ReactElement, ReactNode } from 'react'
import { Tabs as AriaTabs, Tab, TabList, TabPanel } from 'react-aria-components'

export interface TabSpec {
  id: string
  label: ReactNode
  content: ReactNode
}

interface Props {
  label: string
  tabs: readonly TabSpec[]
  selected: string
  onSelect(id: string): void
}

/** Fills its parent, which should be a flex or grid container. */
export function Tabs({ label, tabs, selected, onSelect }: Props): ReactElement {
  return (
    <AriaTabs className="tabs" selectedKey={selected} onSelectionChange={(key) => onSelect(String(key))}>
      <TabList aria-label={label} className="tab-list">
        {tabs.map((tab) => (
          <Tab key={tab.id} id={tab.id} className="tab">
            {tab.label}
          </Tab>
        ))}
      </TabList>
      {tabs.map((tab) => (
        <TabPanel key={tab.id} id={tab.id} className="tab-panel">
          {tab.content}
        </TabPanel>
      ))}
    </AriaTabs>
  )
}
