// A plug-in whose strategy is unlike the genetic one: it has a state of its own, fewer members than
// `population`, a second round in each generation, a stop check, and its own way with immigrants.

export const problems = {
  bowl: () => ({
    space: { type: "real", length: 5, min: -4, max: 4 },
    objectives: [{ name: "height", better: "lower" }],
    score: (x) => x.reduce((sum, gene, i) => sum + (i + 1) * (gene - 1) ** 2, 0),
  }),
};

export const strategies = {
  /** Keeps one parent, tries a step and then its mirror image, and widens the step after a success. */
  mirrored({ space }) {
    if (space.type !== "real") throw new Error("mirrored needs a real space");
    const clamp = (gene) => Math.min(space.max, Math.max(space.min, gene));
    return {
      reset: () => ({ width: 1, step: new Float64Array(space.length), triesMirror: false }),
      ask(state, island) {
        if (island.members.length === 0) return [{ genome: island.create() }];
        state.step = state.step.map((last) =>
          state.triesMirror ? -last : state.width * island.random.normal(),
        );
        return [{ genome: island.members[0].genome.map((gene, i) => clamp(gene + state.step[i])) }];
      },
      tell(state, [child], island) {
        const [best] = island.rank([...island.members, child]);
        state.triesMirror = best !== child && !state.triesMirror;
        state.width *= best === child ? 1.3 : 0.93;
        island.members = [best];
      },
      asksAgain: (state) => state.triesMirror,
      isStuck: (state) => state.width < 1e-7,
      admit(_state, [first], island) {
        island.members = island.rank([...island.members, first]).slice(0, 1);
        return Number(island.members[0] === first);
      },
    };
  },
};
