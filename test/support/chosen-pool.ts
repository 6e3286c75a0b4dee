import { createPlan } from '../../src/engine/plan/plan';
import { Helper } from '../../src/engine/parallel/helper';
import { NO_EXTENSIONS } from '../../src/base/values/extensions';

export function chosenPool({ model, limits }, chunk, choices) {
  let helpers, helper, room;
  let turn = 0;
  const pool = {
    chunk,
    used: 0,
    prepare(setup) {
      const copy = () => createPlan(structuredClone(model), { limits, extensions: NO_EXTENSIONS }).plan;
      helpers = [new Helper(copy(), structuredClone(setup)), new Helper(copy(), structuredClone(setup))];
    },
    reserve: (length) => (helper = helpers[choices[turn++ % choices.length]]) && (room = new Uint8Array(length)),
    assign(given) {
      const [task, bytes, performer] = [structuredClone(given), room, helper];
      let result;
      let polls = turn % 4;
      const perform = () => {
        const made = performer.perform(task, bytes);
        result = made && { ...made, outputs: made.outputs.map((output) => output.slice()) };
      };
      pool.used = 1;
      return {
        poll() {
          if (result === undefined && polls-- === 0) perform();
          return result;
        },
        done: async () => void (result === undefined && perform()),
        input: () => bytes,
        release() {},
      };
    },
  };
  return pool;
}
