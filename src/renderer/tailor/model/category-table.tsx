import type { ReactElement } from 'react'
import { CATEGORIES } from '../../../shared/model/model'
import type { Classification } from '../../../shared/tailoring/tailoring'
import { CATEGORY_WORDS } from '../../../shared/tailoring/words'

function Cell({ components }: { components: Classification[] }): ReactElement {
  return (
    <td>
      <div className="chips">
        {components.map(({ name, declared }) => (
          <code key={name} className="chip" data-suggested={!declared.category || undefined}>
            {name}
            {!declared.category && '?'}
          </code>
        ))}
        {components.length === 0 && <span className="muted">–</span>}
      </div>
    </td>
  )
}

/** The paper's Table 1: categories against the state's members and the static extensions. */
export function CategoryTable({ components }: { components: Classification[] }): ReactElement {
  return (
    <section className="stack-tight">
      <h2>Classification</h2>
      <div className="card">
        <table className="table category-table" aria-label="Classification">
          <thead>
            <tr>
              <th scope="col">Category</th>
              <th scope="col">Dynamic</th>
              <th scope="col">Static</th>
            </tr>
          </thead>
          <tbody>
            {CATEGORIES.map((category) => (
              <tr key={category}>
                <th scope="row" title={CATEGORY_WORDS[category].meaning}>
                  <b>{category}</b> {CATEGORY_WORDS[category].name}
                </th>
                {['dynamic', 'static'].map((dynamics) => (
                  <Cell
                    key={dynamics}
                    components={components.filter((each) => each.category === category && each.dynamics === dynamics)}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {components.some(({ declared }) => !declared.category) && (
        <p className="muted small">
          A name with “?” is where Leakpath suggests it. Suggestions count until you choose otherwise.
        </p>
      )}
    </section>
  )
}
