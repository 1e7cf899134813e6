import { hash, randomBytes } from 'node:crypto'

export const randomToken = () => randomBytes(32).toString('base64url')
export const digest = (token: string) => hash('sha256', token)
