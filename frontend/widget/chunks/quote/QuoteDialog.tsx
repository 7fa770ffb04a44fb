/** The dialog in which a shopper requests a quote, and then gets its links. */
import type { Fault, Quote } from "../../../shared/api-types";
import {
  Field,
  faultMessage,
  fill,
  serverUrl,
  useId,
  useLanguage,
  useLayoutEffect,
  useRef,
} from "../core";
import { QuoteItem } from "./QuoteItem";
import { CONTACT_FIELDS, type QuoteRequest } from "./QuoteRequest";

const INPUTS = {
  name: { required: true, autocomplete: "name" },
  email: { required: true, autocomplete: "email", type: "email" },
  company: { autocomplete: "organization" },
  phone: { autocomplete: "tel", type: "tel" },
  message: {},
};

export function QuoteDialog({ request }: { request: QuoteRequest }) {
  const { words } = useLanguage();
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const { isOpen, quote, faults } = request;
  useLayoutEffect(() => (isOpen ? dialog.current?.showModal() : dialog.current?.close()), [isOpen]);
  useLayoutEffect(
    () => dialog.current?.querySelector<HTMLElement>("a, [aria-invalid=true]")?.focus(),
    [quote, faults],
  );
  const close = () => request.change({ isOpen: false });
  return (
    <dialog ref={dialog} part="dialog" aria-labelledby={id} onClose={close}>
      {isOpen && (
        <>
          <h2 id={id} aria-live="polite">
            {quote ? fill(words.quoted, quote.number) : words.askForQuote}
          </h2>
          {quote ? <Links quote={quote} /> : <QuoteForm request={request} />}
          <button type="button" class="close" aria-label={words.close} onClick={close}>
            ×
          </button>
        </>
      )}
    </dialog>
  );
}

function Links({ quote }: { quote: Quote }) {
  const { words } = useLanguage();
  return (
    <div class="actions">
      <a class="button primary" href={serverUrl(quote.url)} target="_blank" rel="noreferrer">
        {words.viewQuote}
      </a>
      <a class="button" href={serverUrl(quote.pdfUrl)} target="_blank" rel="noreferrer">
        {words.download}
      </a>
    </div>
  );
}

function QuoteForm({ request }: { request: QuoteRequest }) {
  const language = useLanguage();
  const { words, translated } = language;
  const { items, typed, notice, isBusy } = request;
  const unplaced = new Set(request.faults);
  /** The faults at a path, which then are not listed at the foot of the form. */
  const takeFaults = (path: RegExp) =>
    request.faults.filter((fault) => path.test(fault.path) && unplaced.delete(fault));
  const messageOf = (fault: Fault) => faultMessage(fault, request.session.product, language);

  const rows = items.map((item, index) => (
    <QuoteItem
      key={index}
      request={request}
      item={item}
      problems={takeFaults(new RegExp(`^items\\W${index}\\b`)).map(messageOf)}
    />
  ));
  const fields = [...CONTACT_FIELDS, "message" as const].map((name) => {
    const Input = (name === "message" ? "textarea" : "input") as "input";
    const problems = takeFaults(new RegExp(`^(contact.)?${name}$`)).map(({ path, message }) =>
      translated
        ? fill(translated.faults["invalid-value"], words[name])
        : message.replace(`${path}: `, ""),
    );
    const labelNote = "required" in INPUTS[name] ? "" : words.optional;
    return (
      <Field
        key={name}
        class={name}
        block={{ name: words[name] }}
        problems={problems}
        labelNote={labelNote}
      >
        {(attributes) => (
          <Input
            {...attributes}
            {...(INPUTS[name] as object)}
            value={typed[name]}
            onInput={(event) =>
              request.change({ typed: { ...typed, [name]: event.currentTarget.value } })
            }
          />
        )}
      </Field>
    );
  });
  const submit = (event: Event) => {
    event.preventDefault();
    request.send();
  };
  return (
    <form onSubmit={submit} aria-busy={isBusy}>
      {rows}
      <button type="button" class="plain" disabled={isBusy} onClick={() => request.keepAndClose()}>
        {words.addItem}
      </button>
      <div class="contact">{fields}</div>
      <p class="fault" part="error" role="alert">
        {[notice && words[notice], ...[...unplaced].map(messageOf)].join(" ").trim()}
      </p>
      <button type="submit" class="button primary" part="button" aria-disabled={isBusy}>
        {words.send}
      </button>
    </form>
  );
}
