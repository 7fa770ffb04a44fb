/** The form for one layer of the product's picture. */
import { ArrowDown, ArrowUp, Copy } from "lucide-preact";
import type { Layer } from "../../shared/api-types";
import { useDraft } from "../draft/context";
import { blocksOf, choicesOf, findBlock, isOption, labelIn } from "../draft/queries";
import type { Doc } from "../draft/types";
import { namedChoices } from "../ui/choices";
import { NumberField, SelectField, TextField } from "../ui/fields";
import { deleteItem, Menu } from "../ui/Menu";
import { PictureField } from "../ui/PictureField";

interface Props {
  layer: Layer;
  index: number;
  layers: Layer[];
  unit?: string;
  problem?: string;
  onChange(layers: Layer[], topic?: string): void;
}

const LENGTHS = {
  left: "From the left",
  right: "From the right",
  width: "Layer width",
  top: "From the top",
  bottom: "From the bottom",
  height: "Layer height",
} as const;

export function LayerRow({ layer, index, layers, unit, problem, onChange }: Props) {
  const doc = useDraft().doc.value;
  const name = layer.name || `Layer ${index + 1}`;
  const block = findBlock(doc, layer.blockId);
  const set = (fields: Layer) =>
    onChange(layers.with(index, { ...layer, ...fields }), `layer ${index} ${Object.keys(fields)}`);
  const bind = (field: keyof Layer) => ({
    value: layer[field] ?? "",
    onChange: (value?: string) => set({ [field]: value || undefined }),
  });
  const number = (field: keyof Layer, label: string, own?: string) => (
    <NumberField
      key={field}
      {...{ label, ...bind(field), value: layer[field] }}
      locale={doc.settings.locale}
      unit={own}
    />
  );
  const others = layers.toSpliced(index, 1);
  const moveTo = (to: number) => () => onChange(others.toSpliced(to, 0, layer));
  const variables = blocksOf(doc, "variable").filter((it) => !it.variablePrivate);
  return (
    <div class="layer">
      <PictureField subject={`picture of ${name}`} {...bind("imageUrl")} />
      <details>
        <summary>
          <strong>{name}</strong> <span class="hint">{whenShown(doc, layer)}</span>
        </summary>
        <div class="layer-fields">
          <TextField label="Layer name" {...bind("name")} />
          <SelectField
            label="Colour from"
            choices={namedChoices(doc.optionBlocks, "No option")}
            {...bind("colorOptionId")}
          />
          <TextField label="Fixed colour" placeholder="#a0522d" {...bind("color")} />
          <SelectField
            label="Shown with"
            choices={namedChoices([...doc.optionBlocks, ...variables], "Always")}
            value={layer.blockId ?? ""}
            onChange={(id) =>
              set({
                blockId: id || undefined,
                value: undefined,
                position: undefined,
                atLeast: undefined,
              })
            }
          />
          {isOption(block) && block.type !== "text-input" && (
            <SelectField
              label="Choice"
              choices={[["", "Any"], ...choicesOf(block)]}
              {...bind("value")}
            />
          )}
          {block?.type === "modular" && number("position", "As piece number")}
          {block?.type === "variable" &&
            block.variableType !== "boolean" &&
            number("atLeast", "From", block.variableUnit)}
          <p class="hint">
            A layer stretches between the product's edges. With a size of its own, it keeps to the
            edge that you give, or else to the middle.
          </p>
          {Object.entries(LENGTHS).map(([field, label]) =>
            number(field as keyof Layer, label, unit),
          )}
        </div>
      </details>
      <Menu
        label={`More for ${name}`}
        items={[
          index > 0 && { text: "Move back", icon: ArrowUp, run: moveTo(index - 1) },
          index < others.length && {
            text: "Move forward",
            icon: ArrowDown,
            run: moveTo(index + 1),
          },
          { text: "Duplicate", icon: Copy, run: () => onChange(layers.toSpliced(index, 0, layer)) },
          deleteItem(() => onChange(others)),
        ]}
      />
      {problem && <p class="notice failed">{problem}</p>}
    </div>
  );
}

function whenShown(doc: Doc, { blockId, value, position, atLeast }: Layer): string {
  if (!blockId) return "Always";
  const block = findBlock(doc, blockId);
  if (!block) return "Never: what it depends on is deleted";
  if (!isOption(block)) return atLeast ? `${block.name} from ${atLeast}` : block.name;
  if (value && !block.variants.some((it) => it.value === value)) {
    return `Never: ${block.name} does not offer “${value}”`;
  }
  const choice = value ? labelIn(block, value) : "any choice";
  return `${block.name}: ${choice}${position ? `, as piece ${position}` : ""}`;
}
