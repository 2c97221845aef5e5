export const MEASURES = ["sepalLength", "sepalWidth", "petalLength", "petalWidth"] as const;

export type Measure = (typeof MEASURES)[number];
export type Flower = Record<Measure, number> & { species: string };

/** Reads the app's own iris.csv, which has no quoted fields. */
export function parseFlowers(csv: string): Flower[] {
  const [, ...lines] = csv.trim().split(/\r?\n/);
  return lines.map((line, index) => {
    const cells = line.split(",");
    const sizes = MEASURES.map(
      (measure, column) => [measure, Number(cells[column] || NaN)] as const,
    );
    if (cells.length !== 5 || sizes.some(([, size]) => Number.isNaN(size))) {
      throw new Error(`Line ${index + 2} must hold four numbers and a species: ${line}`);
    }
    return { ...Object.fromEntries(sizes), species: cells[4] } as Flower;
  });
}

/** The app's data. It is a plain class that knows nothing of flags. */
export class IrisStore {
  readonly flowers: readonly Flower[];
  title = "Longer sepals, longer petals";
  rowCount = 3;
  multiplier = 1;
  result: Flower[] = [];

  constructor(flowers: readonly Flower[]) {
    this.flowers = flowers;
    this.select(this.rowCount, this.multiplier);
  }

  /** Makes `result` the first `rowCount` flowers, with each size times `multiplier`. */
  select(rowCount: number, multiplier: number): void {
    if (!Number.isInteger(rowCount) || rowCount < 1 || rowCount > this.flowers.length) {
      throw new RangeError(`The row count must be a whole number from 1 to ${this.flowers.length}`);
    }
    if (!Number.isFinite(multiplier) || multiplier <= 0) {
      throw new RangeError("The multiplier must be a positive number");
    }
    this.rowCount = rowCount;
    this.multiplier = multiplier;
    this.result = this.flowers.slice(0, rowCount).map((flower) => {
      const scaled = { ...flower };
      for (const measure of MEASURES) scaled[measure] *= multiplier;
      return scaled;
    });
  }

  max(measure: Measure): number {
    return Math.max(...this.result.map((flower) => flower[measure]));
  }

  mean(measure: Measure): number {
    return this.result.reduce((sum, flower) => sum + flower[measure], 0) / this.result.length;
  }
}

export function countRows(count: number): string {
  return count === 1 ? "1 row" : `${count} rows`;
}
