/** Holds a shop's form back until every widget in it has a fresh token. */
import type { Cart } from "./Cart";

/** A form's field that is one of our elements. */
type Field = Element & { cart?: Cart | null };

let released: HTMLFormElement | null = null;

/** These capture, to come before the shop's own listeners. Adding them twice changes nothing. */
export function watchForms(root: Node): void {
  root.addEventListener("submit", holdSubmit, true);
  root.addEventListener("formdata", dropExpired, true);
}

/** `mayGo` has the last word, once the tokens are there. */
export async function submitWithTokens(
  form: HTMLFormElement,
  submitter?: HTMLElement | null,
  mayGo = () => true,
): Promise<void> {
  const carts = cartsIn(form);
  const verdicts = await Promise.all(carts.map((cart) => cart.confirm()));
  if (!verdicts.every(Boolean) || !carts.every((cart) => cart.token)) return;
  if (mayGo()) {
    released = form;
    // A field named requestSubmit would hide the form's own.
    HTMLFormElement.prototype.requestSubmit.call(form, submitter?.isConnected ? submitter : null);
    released = null;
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
  if (!(form instanceof HTMLFormElement) || form === released || !cartsIn(form).length) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  submitWithTokens(form, (event as SubmitEvent).submitter);
}

/** Timers stand still while a computer sleeps, so a token can outstay its renewal. */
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
