import { describe } from "../support/describe.ts";
import { IntentError } from "./error.ts";

/** A payload names a currency by its place in this list, so the order is part of the protocol. */
export const CURRENCIES = /* @__PURE__ */ `\
kin aed afn all amd ang aoa ars aud awg azn bam bbd bdt bgn bhd bif bmd bnd bob brl bsd btn bwp byn bzd
cad cdf chf clp cny cop crc cup cve czk djf dkk dop dzd egp ern etb eur fjd fkp gbp gel ghs gip gmd gnf
gtq gyd hkd hnl hrk htg huf idr ils inr iqd irr isk jmd jod jpy kes kgs khr kmf kpw krw kwd kyd kzt lak
lbp lkr lrd lyd mad mdl mga mkd mmk mnt mop mru mur mvr mwk mxn myr mzn nad ngn nio nok npr nzd omr pab
pen pgk php pkr pln pyg qar ron rsd rub rwf sar sbd scr sdg sek sgd shp sll sos srd ssp stn syp szl thb
tjs tmt tnd top try ttd twd tzs uah ugx usd uyu uzs ves vnd vuv wst xaf xcd xof xpf yer zar zmw`.split(/\s/);

/** The currency in lower case, as the server wants it. */
export function readCurrency(currency: string): string {
  const isText = typeof currency === "string";
  if (isText && CURRENCIES.includes(currency.toLowerCase())) return currency.toLowerCase();
  const found = isText ? JSON.stringify(currency.slice(0, 8)) : describe(currency);
  throw new IntentError(
    "invalid-currency",
    `currency: expected "kin" or a code that Code knows, such as "usd"; found ${found}`,
  );
}
