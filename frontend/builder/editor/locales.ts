/** The currencies and locales to choose from, and a currency's sign and decimals. */
import { languageTag } from "../../shared/numbers";
import type { Choice } from "../ui/choices";

const LOCALES =
  "en_US en_GB en_IE en_AU en_CA en_NZ en_IN en_ZA de_DE de_AT de_CH fr_FR fr_BE fr_CA fr_CH es_ES es_MX es_AR it_IT it_CH nl_NL nl_BE pt_PT pt_BR pl_PL cs_CZ sk_SK hu_HU ro_RO bg_BG hr_HR sl_SI el_GR da_DK sv_SE nb_NO fi_FI et_EE lv_LV lt_LT tr_TR uk_UA ru_RU he_IL ar_AE id_ID th_TH vi_VN ja_JP ko_KR zh_CN";

const currencyNames = new Intl.DisplayNames("en", { type: "currency" });
const languageNames = new Intl.DisplayNames("en", {
  type: "language",
  languageDisplay: "standard",
});

export const CURRENCIES = Intl.supportedValuesOf("currency").map(
  (code): Choice => [code, `${code}, ${currencyNames.of(code)}`],
);

/** The common locales, and the current one, which the API may have set to any other. */
export function localeChoices(current: string): Choice[] {
  return [...new Set([...LOCALES.split(" "), current])]
    .map((locale): Choice => [locale, languageNames.of(languageTag(locale)) ?? locale])
    .sort((a, b) => a[1].localeCompare(b[1]));
}

function moneyFormat(currency: string, locale: string): Intl.NumberFormat {
  return new Intl.NumberFormat(languageTag(locale), { style: "currency", currency });
}

export function currencySign({ currency, locale }: { currency: string; locale: string }): string {
  return (
    moneyFormat(currency, locale)
      .formatToParts(1)
      .find((part) => part.type === "currency")?.value ?? currency
  );
}

export function currencyPlaces(currency: string): number {
  return moneyFormat(currency, "en").resolvedOptions().maximumFractionDigits ?? 2;
}
