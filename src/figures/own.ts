import { UserError } from "../common/errors.ts";
import { hint } from "../common/suggest.ts";
import type { ReturnedFigure } from "../engine/graph/stage.ts";
import { cite } from "../tables/citation.ts";
import { unknownField } from "./fields.ts";
import type { Figure } from "./figure.ts";

/** The figures that a project's stages returned. `taken` are the ids of the built-in ones. */
export function ownFigures(returned: readonly ReturnedFigure[], taken: readonly string[]): Figure[] {
  const makers = new Map(taken.map((id) => [id, "a built-in figure"]));
  return returned.map(({ id, title, caption, spec, stage, table }) => {
    const other = makers.get(id);
    if (other)
      throw new UserError(`Stage ${stage} returns a figure "${id}", and that is the id of ${other}. Rename it.`);
    const stray = unknownField(spec);
    if (stray)
      throw new UserError(
        `Stage ${stage} returns a figure "${id}" with the field "${stray.field}", which its data do not have. ${hint(stray.field, stray.known)}`,
      );
    makers.set(id, `one from stage ${stage}`);
    return {
      id,
      label: "Figure",
      title,
      subtitle: "",
      caption,
      source: cite({ name: table ?? "sources" }),
      chart: { kind: "vega-lite", spec: spec as Record<string, unknown> },
    };
  });
}
