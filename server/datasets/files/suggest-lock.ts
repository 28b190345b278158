import { nameWords } from "./column-names";

const PAY =
  "salary|salaries|wages?|pay|income|compensation|remuneration|earnings|bonus(es)?|commissions?|pension|severance|" +
  "(hourly|daily|monthly) rate|stock options?|\\w*gehalt|\\w*lohn|salaire|salario|sueldo|stipendio|salaris";
const HEALTH =
  "health|medical|diagnos\\w+|icd|diseases?|illness|disabilit(y|ies)|medications?|prescriptions?|allerg\\w+|" +
  "blood|hiv|pregnan\\w+|sick|symptoms?|bmi|mrn";
const IDENTITY =
  "ssn|social security|national (id|insurance|identity)|nino|ni number|nhs|passport|tax ?(id|number|payer)|tin|" +
  "drivers? (s )?licen[cs]e|driving licen[cs]e|id card|identity (card|number)|aadhaar|cpf|dni|bsn|pesel|codice fiscale|" +
  "iban|(bank )?account (number|no)|bank account|routing number|credit card|card number|" +
  "dob|birth ?(date|day)|date of birth|geburtsdatum|password";

const SENSITIVE_NAME = new RegExp(`\\b(${PAY}|${HEALTH}|${IDENTITY})\\b`);
const HARMLESS_NAME = /\bpay (date|day|period|frequency|method)\b/;
/** A US social security number, a UK national insurance number, an IBAN, a payment card. */
const SENSITIVE_VALUE =
  /^(\d{3}-\d\d-\d{4}|[A-Z]{2}( ?\d\d){3} ?[A-D]|[A-Z]{2}\d\d ?[A-Z\d]{4}( ?\d){7}( ?[A-Z\d]){0,19}|[3-6]\d{3}([ -]\d{4}){3})$/;

/** Whether a column looks like pay, health or an identity number, by its name or its first cells. */
export function suggestLock(name: string, cells: readonly string[]): boolean {
  const words = nameWords(name);
  if (SENSITIVE_NAME.test(words) && !HARMLESS_NAME.test(words)) return true;
  const filled = cells.filter(Boolean);
  return filled.filter((cell) => SENSITIVE_VALUE.test(cell)).length > filled.length / 2;
}
