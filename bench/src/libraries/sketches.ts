import sketches from '@datadog/sketches-js';
import { type Library, type Recorder, VALUES } from './library.js';

export const library: Library = {
  // It has one kind of metric, so only negative values are new to it.
  useEveryKind(): void {
    const other = new sketches.DDSketch();
    for (let event = 0; event < 200_000; event++)
      other.accept((VALUES[event & 65_535] as number) * (event % 100 === 0 ? -1 : 1));
  },
  quantileHistogram(): Recorder {
    const sketch = new sketches.DDSketch({ relativeAccuracy: 0.011 });
    const run = (events: number): void => {
      for (let event = 0; event < events; event++) sketch.accept(VALUES[event & 65_535] as number);
    };
    return { run, count: (): number => sketch.count };
  },
};
