import { startPostgresql } from './postgresql-server.js'

export default async function setup(project) {
  const server = await startPostgresql()
  project.provide('postgresqlUrl', server.url)
  return server.remove
}
