import { ConfiguratorElement } from "./element";

if (!customElements.get("cpq-configurator")) {
  customElements.define("cpq-configurator", ConfiguratorElement);
}
