/** The label, description and error messages around a control. */
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { useLanguage } from "../words";

export interface FieldProps {
  block: { name: string; description?: string | null; required?: boolean };
  problems: string[];
  /** Something that the shopper should know, but need not correct. */
  hint?: string;
  /** A word beside the label. */
  labelNote?: string;
  /** Buttons that correct a problem. */
  fixButtons?: ComponentChildren;
}

/** The attributes that tie a control to its label and its notes. */
export interface ControlAttributes {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

/** A label over one control. */
export function Field(
  props: FieldProps & {
    class?: string;
    children(attributes: ControlAttributes): ComponentChildren;
  },
) {
  const id = useId();
  const isInvalid = props.problems.length > 0;
  return (
    <div class={`field ${props.class ?? ""}`} part="field">
      <div class="heading">
        <label for={id} id={`${id}-label`} part="label">
          {props.block.name}
        </label>
        <LabelNote {...props} />
      </div>
      {props.children({ id, "aria-describedby": `${id}-notes`, "aria-invalid": isInvalid })}
      <Notes id={`${id}-notes`} {...props} />
    </div>
  );
}

/** A legend over several controls. */
export function Group(props: FieldProps & { isRadio?: boolean; children: ComponentChildren }) {
  const id = useId();
  return (
    <fieldset
      class="field"
      part="field"
      role={props.isRadio ? "radiogroup" : undefined}
      aria-labelledby={id}
      aria-describedby={`${id}-notes`}
    >
      <legend class="heading">
        <span id={id} part="label">
          {props.block.name}
        </span>
        <LabelNote {...props} />
      </legend>
      {props.children}
      <Notes id={`${id}-notes`} {...props} />
    </fieldset>
  );
}

function LabelNote({ block, labelNote }: FieldProps) {
  const { words } = useLanguage();
  const text = block.required ? words.required : labelNote;
  return text ? <span class="aside">{text}</span> : null;
}

function Notes({ id, block, problems, hint, fixButtons }: FieldProps & { id: string }) {
  return (
    <div id={id} class="notes">
      {block.description && <p class="hint">{block.description}</p>}
      <div aria-live="polite">
        {hint && <p class="hint">{hint}</p>}
        {problems.length > 0 && (
          <p class="fault" part="error">
            {problems.join(" ")}
            {fixButtons}
          </p>
        )}
      </div>
    </div>
  );
}
