/** The widget's first script, which a shop's page loads. It defines <cpq-configurator>. */
import { ConfiguratorElement } from "./element";

// A page may have the script twice, and then the first one serves every element.
if (!customElements.get("cpq-configurator")) {
  customElements.define("cpq-configurator", ConfiguratorElement);
}
