/** Writes the HTML that embeds the configurator in a shop. */
import { useState } from "preact/hooks";
import { CheckField, TextField } from "../ui/fields";
import { Card, CopyField } from "../ui/layout";

const ACCENTS = {
  Blue: "#2952cc",
  Green: "#1f6b4f",
  Terracotta: "#b4482a",
  Plum: "#7a2e6e",
  Gold: "#e0a82e",
  Black: "#1c2230",
};

const ADDRESS = /^(https?:\/\/[^\s/]|\/)\S*$/i;

/** How the shop takes an item: through a form of its own, by a post to an address, or not at all. */
type Cart = "in-form" | { address: string } | null;

function escaped(text: string): string {
  return text.replace(/[&"<>]/g, (it) => `&#${it.charCodeAt(0)};`);
}

function snippetFor(id: string, accent: string, cart: Cart): string {
  // Outside a form, a cart button would say that the item was added, and send it nowhere.
  const selling = cart ? 'name="price_token"' : 'buttons="quote link"';
  const element = `<cpq-configurator project="${escaped(id)}" ${selling} style="--cpq-accent: ${accent}"></cpq-configurator>`;
  const lines =
    cart && cart !== "in-form"
      ? [`<form method="post" action="${escaped(cart.address)}">`, `  ${element}`, "</form>"]
      : [element];
  return [`<script async src="${location.origin}/widget/v1.js"></script>`, ...lines].join("\n");
}

export function Snippet({ id }: { id: string }) {
  const [accent, setAccent] = useState(ACCENTS.Blue);
  const [isInForm, setInForm] = useState(false);
  const [typed, setTyped] = useState("");
  const address = typed.trim();
  const posted = ADDRESS.test(address) ? { address } : null;
  const cart = isInForm ? "in-form" : posted;
  const pick = (event: { currentTarget: HTMLInputElement }) => {
    const colour = event.currentTarget.value;
    setAccent(colour);
    document.querySelector<HTMLElement>(".preview")?.style.setProperty("--cpq-accent", colour);
  };
  return (
    <Card title="In your shop" lead="Paste this where the configurator should appear.">
      <fieldset class="field">
        <legend>Accent colour</legend>
        <div class="row wrapping accents">
          {Object.entries(ACCENTS).map(([name, colour]) => (
            <input
              key={name}
              type="radio"
              name="accent"
              aria-label={name}
              title={name}
              value={colour}
              checked={colour === accent}
              style={{ background: colour }}
              onChange={pick}
            />
          ))}
          <label class="row">
            Your own <input type="color" value={accent} onInput={pick} />
          </label>
        </div>
      </fieldset>
      <CheckField
        label="It goes inside my shop's add-to-cart form"
        hint="Paste it between that form's tags. Anywhere else, nothing reaches your cart."
        value={isInForm}
        onChange={setInForm}
      />
      {!isInForm && (
        <TextField
          label="Or post items to this address"
          placeholder="/cart/add"
          error={
            address && !posted ? "Start it with / or https://, and leave out spaces." : undefined
          }
          value={typed}
          onChange={setTyped}
        />
      )}
      <p class="notice">
        {cart
          ? "Add to cart sends the signed price as the field price_token. Your shop's server checks it with the secret below."
          : "There is no cart button until you say how your cart takes items. Shoppers can ask for a quote."}
      </p>
      <CopyField label="Snippet" lines={6} value={snippetFor(id, accent, cart)} />
      <p class="hint">
        If your shop forbids inline styles, set <code>--cpq-accent</code> in its stylesheet instead.
      </p>
    </Card>
  );
}
