// Points in the plane, with y downwards.

export interface Point {
  x: number;
  y: number;
}

export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const times = (a: Point, factor: number): Point => ({ x: a.x * factor, y: a.y * factor });
export const between = (a: Point, b: Point, share: number): Point => plus(a, times(minus(b, a), share));
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const angleOf = (from: Point, to: Point): number => Math.atan2(to.y - from.y, to.x - from.x);
export const polar = (angle: number, length: number): Point =>
  times({ x: Math.cos(angle), y: Math.sin(angle) }, length);

/** The lesser way round. */
export function angleBetween(a: number, b: number): number {
  return Math.acos(Math.cos(a - b));
}

/** A Bézier curve of any degree, by its control points. */
export function along(curve: Point[], share: number): Point {
  let points = curve;
  while (points.length > 1) {
    const longer = points;
    points = longer.slice(1).map((point, index) => between(longer[index] ?? point, point, share));
  }
  return points[0] ?? { x: 0, y: 0 };
}

/** The first of the candidates that cost least. The search ends at one that costs nothing. */
export function cheapest<Candidate>(candidates: Candidate[], cost: (candidate: Candidate) => number): Candidate {
  let best = candidates[0] as Candidate;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const price = cost(candidate);
    if (price < least) {
      best = candidate;
      least = price;
    }
    if (least === 0) {
      break;
    }
  }
  return best;
}
