/** Holds a shop's form back until every widget in it has a fresh token. */
import type { Cart } from "./Cart";

/** A form's field that is one of our elements. */
type Field = Element & { cart?: Cart | null };

/** The form that is being submitted with its tokens, and so is not held back again. */
let submitting: HTMLFormElement | null = null;

/** Listens to the forms under `root`, ahead of the shop's listeners. Twice is the same as once. */
export function watchForms(root: Node): void {
  root.addEventListener("submit", holdSubmit, true);
  root.addEventListener("formdata", dropExpired, true);
}

/** Fetches a token for each widget in a form and submits it, unless `beforeSubmit` gives false. */
export async function submitWithTokens(
  form: HTMLFormElement,
  submitter?: HTMLElement | null,
  beforeSubmit = () => true,
): Promise<void> {
  const carts = cartsIn(form);
  const confirmed = await Promise.all(carts.map((cart) => cart.confirm()));
  if (!confirmed.every(Boolean) || !carts.every((cart) => cart.token)) return;
  if (beforeSubmit()) {
    submitting = form;
    // A field named requestSubmit would hide the form's own.
    HTMLFormElement.prototype.requestSubmit.call(form, submitter?.isConnected ? submitter : null);
    submitting = null;
  }
  for (const cart of carts) cart.renew(); // a shop may take each token only once
}

function fieldsIn(form: HTMLFormElement): Field[] {
  return [...form.elements].filter((field: Field) => field.cart?.form?.() === form);
}

function cartsIn(form: HTMLFormElement): Cart[] {
  return fieldsIn(form).flatMap((field) => field.cart ?? []);
}

function holdSubmit(event: Event): void {
  const form = event.target;
  if (!(form instanceof HTMLFormElement) || form === submitting || !cartsIn(form).length) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  submitWithTokens(form, (event as SubmitEvent).submitter);
}

/** Takes expired tokens out of a form's data. Timers do not renew them while a computer sleeps. */
function dropExpired(event: Event): void {
  for (const field of fieldsIn(event.target as HTMLFormElement)) {
    const name = field.getAttribute("name") ?? "";
    const { formData } = event as FormDataEvent;
    if (!field.cart?.token && formData.has(name)) {
      formData.delete(name);
      field.cart?.renew();
    }
  }
}
