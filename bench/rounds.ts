import { median } from './load.js'

export interface Pace {
  /** Of one side's turn. */
  seconds: number
  leastRounds: number
  mostRounds: number
}

const SETTLED = 0.03

/**
 * In turns, after a longer one to warm up, so that a slow spell of the machine falls on both sides. It goes on until
 * the ratio is known to 3%, or gives how far it is in doubt.
 */
export async function inTurns(first: Side, second: Side, { seconds, leastRounds, mostRounds }: Pace) {
  for (const side of [first, second]) await side(seconds * 6)
  const rounds: [number, number][] = []
  for (;;) {
    rounds.push([await first(seconds), await second(seconds)])
    const ratios = rounds.map(([one, other]) => one / other)
    const doubt = doubtOf(ratios)
    if (rounds.length < (doubt <= SETTLED ? leastRounds : mostRounds)) continue
    return {
      first: median(rounds.map(([figure]) => figure)),
      second: median(rounds.map(([, figure]) => figure)),
      ratio: median(ratios),
      doubt: `±${Math.round(doubt * 100)}% in ${rounds.length}`,
    }
  }
}

export type Side = (seconds: number) => Promise<number>

/** The standard error of the median as a share of it, from the median deviation, which one stray round cannot move. */
function doubtOf(values: number[]): number {
  const middle = median(values)
  return (1.86 * median(values.map((value) => Math.abs(value - middle)))) / Math.sqrt(values.length) / middle
}
