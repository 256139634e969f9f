export * from '../../collections'
