import { Component, type ReactNode } from 'react'
import { ErrorNotice } from '../ui/feedback'

interface State {
  error: Error | null
}

/** Keeps a fault in one screen from blanking the window. Going elsewhere clears it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = { error: null }
  private readonly clear = () => this.setState({ error: null })

  static getDerivedStateFromError(error: Error): State {
    return { error }
  }

  override componentDidMount(): void {
    addEventListener('hashchange', this.clear)
  }

  override componentWillUnmount(): void {
    removeEventListener('hashchange', this.clear)
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children
    return (
      <div className="load-error">
        <ErrorNotice error={this.state.error} />
      </div>
    )
  }
}
