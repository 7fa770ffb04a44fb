/** A project's Picture page, where the picture that follows the choices is arranged. */
import { Layers, Plus, RotateCcw } from "lucide-preact";
import type { ReadStorefrontReply } from "../../shared/openapi";
import { api } from "../api";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { blocksOf } from "../draft/queries";
import type { Drawing } from "../draft/types";
import { Button } from "../ui/buttons";
import { namedChoices } from "../ui/choices";
import { NumberField, SelectField } from "../ui/fields";
import { Card, Empty, PageHeading } from "../ui/layout";
import { attempt } from "../ui/toasts";
import { LayerRow } from "./LayerRow";

export function PicturePage() {
  const draft = useDraft();
  const { drawing } = draft.doc.value;
  const goBack = (
    <Button icon={RotateCcw} onClick={() => draft.edit((doc) => delete doc.drawing)}>
      Make it automatic
    </Button>
  );
  return (
    <>
      <PageHeading
        title="Picture"
        lead="It follows the shopper's choices, and has no effect on the price."
        actions={drawing && goBack}
      />
      {drawing ? (
        <DrawingEditor drawing={drawing} />
      ) : (
        <Empty
          icon={Layers}
          title="The picture is automatic"
          lead="A product with a width and a height or drop is drawn to scale, in the chosen colour. Any other stacks the pictures of the choices on its own."
          actions={
            <Button look="primary" onClick={() => attempt(() => takeOver(draft))}>
              Arrange it yourself
            </Button>
          }
        />
      )}
    </>
  );
}

/** Turns the automatic picture into layers that can be edited. */
async function takeOver(draft: Draft): Promise<void> {
  await draft.save();
  const path = `${draft.path}/storefront?version=draft`;
  const shown = (await api<ReadStorefrontReply>("GET", path)).project.drawing;
  draft.edit((doc) => {
    doc.drawing = {
      widthVariableId: shown?.widthVariableId ?? undefined,
      heightVariableId: shown?.heightVariableId ?? undefined,
      layers: shown?.layers ?? (doc.imageUrl ? [{ imageUrl: doc.imageUrl }] : []),
    };
  });
}

function DrawingEditor({ drawing }: { drawing: Drawing }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const sizes = blocksOf(doc, "variable").filter(
    (it) => it.variableType !== "boolean" && !it.variablePrivate,
  );
  const measured = sizes.find(
    ({ id }) => id === (drawing.widthVariableId ?? drawing.heightVariableId),
  );
  const unit = measured?.variableUnit;
  const problems = draft.problems.value.filter((it) => it.field === "drawing");
  const change = (fields: Partial<Drawing>, topic?: string) =>
    draft.edit((edited) => Object.assign(edited.drawing ?? {}, fields), topic);

  const side = (name: "width" | "height", label: string) => {
    const field = `${name}VariableId` as const;
    const follows = sizes.find(({ id }) => id === drawing[field])?.id ?? "";
    return (
      <div class="field-row">
        <SelectField
          label={`${label} follows`}
          choices={namedChoices(sizes, "Nothing: it is fixed")}
          value={follows}
          onChange={(id) => change({ [field]: id || undefined })}
        />
        {!follows && (
          <NumberField
            label={`Fixed ${name}`}
            locale={doc.settings.locale}
            unit={unit}
            placeholder="Automatic"
            value={drawing[name]}
            error={problems.find((it) => it.path === name)?.message}
            onChange={(length) => change({ [name]: length }, `drawing ${name}`)}
          />
        )}
      </div>
    );
  };
  return (
    <>
      <Card title="Size" lead="A side that follows a size is drawn to scale, with its dimension.">
        {side("width", "Width")}
        {side("height", "Height")}
      </Card>
      <Card
        title="Layers"
        lead="From the back to the front. Draw in white and grey what should take on a colour."
        actions={
          <Button icon={Plus} onClick={() => change({ layers: [...drawing.layers, {}] })}>
            Add a layer
          </Button>
        }
      >
        {drawing.layers.map((layer, index) => (
          <LayerRow
            key={index}
            {...{ layer, index, unit }}
            layers={drawing.layers}
            problem={problems.find((it) => it.path.startsWith(`layers[${index}]`))?.message}
            onChange={(layers, topic) => change({ layers }, topic)}
          />
        ))}
        {!drawing.layers.length && (
          <p class="hint">With no layers, shoppers see the product picture from Settings.</p>
        )}
      </Card>
    </>
  );
}
