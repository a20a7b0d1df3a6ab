/** Selectors over a whiteboard, against plain code that computes the same from scratch. */
import { IdMap } from "@firn/collections";
import { filtered, grouped, mapped, reduced, sorted } from "@firn/collections/derive";
import { type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { lazy, randomIndexes, type TimeWorkload } from "../workload.ts";

type Entry = [id: string, shape: Shape];

/** One derived value, made in both ways. Each gives a number that depends on the result. */
interface Job {
  readonly name: string;
  selector(): (shapes: IdMap<Shape>) => number;
  plain(shapes: Map<string, Shape>): number;
}

const EDITS = 2_000;
const FROM_SCRATCH = "Map, from scratch";

const entries = lazy(shapeEntries);

/** Each edit moves one shape and gives it another parent, so that every selector has work to do. */
const edits = lazy(() => {
  const places = randomIndexes(EDITS, 10_000, 2);
  return Array.from(randomIndexes(EDITS, SHAPE_COUNT), (index, step): Entry => {
    const [id, shape] = entries()[index];
    return [id, { ...shape, x: places[step], parent: `page:${places[step] % 100}` }];
  });
});

const isOnLeft = (shape: Shape) => shape.x < 5_000;
const centreOf = (shape: Shape) => ({ x: shape.x + shape.w / 2, y: shape.y + shape.h / 2 });
const idsByX = (shapes: Shape[]) =>
  shapes.sort((a, b) => a.x - b.x || (a.id < b.id ? -1 : 1)).map((shape) => shape.id);
const digest = (id: string) => id.charCodeAt(6) * 128 + id.charCodeAt(7);

const jobs: Job[] = [
  {
    name: "mapped, to centres",
    selector() {
      const select = mapped(centreOf);
      return (shapes) => select(shapes).get(edits()[0][0])!.x;
    },
    plain(shapes) {
      const centres = new Map<string, { x: number }>();
      shapes.forEach((shape, id) => centres.set(id, centreOf(shape)));
      return centres.get(edits()[0][0])!.x;
    },
  },
  {
    name: "filtered, to a half",
    selector() {
      const select = filtered(isOnLeft);
      return (shapes) => select(shapes).size;
    },
    plain(shapes) {
      const kept = new Map<string, Shape>();
      shapes.forEach((shape, id) => isOnLeft(shape) && kept.set(id, shape));
      return kept.size;
    },
  },
  {
    name: "sorted, by x",
    selector() {
      const select = sorted((shape: Shape) => shape.x);
      return (shapes) => digest(select(shapes).get(SHAPE_COUNT / 2)!);
    },
    plain: (shapes) => digest(idsByX([...shapes.values()])[SHAPE_COUNT / 2]),
  },
  {
    name: "grouped, by 100 parents and then x",
    selector() {
      const select = grouped((shape: Shape) => [shape.parent], { order: (shape) => shape.x });
      return (shapes) => digest(select(shapes).get("page:7")!.get(500)!);
    },
    plain(shapes) {
      const groups = Map.groupBy(shapes.values(), (shape) => shape.parent);
      const ids = new Map(Array.from(groups, ([parent, group]) => [parent, idsByX(group)]));
      return digest(ids.get("page:7")![500]);
    },
  },
  {
    name: "reduced, to the right edge",
    selector: () =>
      reduced({ initial: -Infinity, map: (shape: Shape) => shape.x + shape.w, combine: Math.max }),
    plain(shapes) {
      let right = -Infinity;
      for (const shape of shapes.values()) right = Math.max(right, shape.x + shape.w);
      return right;
    },
  },
];

/** What a job gives after the first `count` edits. */
function answerOf(job: Job): (count: number) => number {
  const answers = new Map<number, number>();
  return (count) => {
    if (!answers.has(count)) {
      answers.set(count, job.plain(new Map([...entries(), ...edits().slice(0, count)])));
    }
    return answers.get(count)!;
  };
}

/** The selector goes back through the versions and then forward, so each call follows one edit. */
function afterOneEdit(job: Job): TimeWorkload {
  const answer = answerOf(job);
  return {
    name: `100,000 shapes: ${job.name}, after one edit`,
    operations: 2 * EDITS,
    fewer: { [FROM_SCRATCH]: 2 },
    expected: (operations: number) => answer(operations / 2),
    contenders: {
      "Selector": () => {
        const versions = [IdMap.from(entries())];
        for (const edit of edits()) versions.push(versions.at(-1)!.set(...edit));
        const select = job.selector();
        return {
          run(operations) {
            let result = 0;
            for (let step = operations / 2 - 1; step >= 0; step--) select(versions[step]);
            for (let step = 1; step <= operations / 2; step++) result = select(versions[step]);
            return result;
          },
        };
      },
      [FROM_SCRATCH]: () => {
        const shapes = new Map([...entries(), edits()[0]]);
        return { run: () => (job.plain(shapes), job.plain(shapes)) };
      },
    },
  };
}

function firstCall(job: Job): TimeWorkload {
  const answer = answerOf(job);
  return {
    name: `100,000 shapes: ${job.name}, first call`,
    operations: 1,
    expected: () => answer(0),
    contenders: {
      "Selector": () => {
        const shapes = IdMap.from(entries());
        return { run: () => job.selector()(shapes) };
      },
      [FROM_SCRATCH]: () => {
        const shapes = new Map(entries());
        return { run: () => job.plain(shapes) };
      },
    },
  };
}

export const time: TimeWorkload[] = [
  ...jobs.map(afterOneEdit),
  firstCall(jobs[0]),
];
