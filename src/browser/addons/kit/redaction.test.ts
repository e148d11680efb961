import { expect, test } from 'vitest';
import { serialise } from './serialise.js';

const words = (text) => text.trim().split(/\s+/);
const hiddenAmong = (keys, redaction) =>
  keys.filter((key) => serialise({ [key]: 1 }, { redaction })[key] === '[redacted]');

const SECRETS = words(`password PASSWORD passWord userPassword user_password newpassword password2 passwords passwd
  passwort passwordHash pwd pwd1 userpwd oldPwd secret clientSecret client_secret CLIENT-SECRET clientsecret secretkey
  secrets awssecretaccesskey Authorization proxy-authorization cookie Set-Cookie sessionCookie setcookie cardnumber
  cardNumber card_num card.no cardno giftcardnumber creditCard credit_card_expiry cvv CVV2 cvc cardCvc cardcvv cvvcode
  ssn SSN ssnLast4 userSSN apiKey x-api-key API_KEY apikey myAPIKey apiKeys token accessToken access_token refreshtoken
  X-Auth-Token oauthToken responseText responseJSON`);

const HARMLESS =
  words(`secretary secretaryName SECRETARY secretariat bypassWarning BYPASS_WARNING bypasswarning recvCount
  recvcount compassWidth passwayName discardNumber scorecardNo apiKeyword userToken className cookieConsent cardNote
  cardNumeric tokenCount response lessonId`);

test('every kind of real secret is hidden', () => expect(hiddenAmong(SECRETS)).toEqual(SECRETS));

test('a key that only has such letters inside it is not', () => expect(hiddenAmong(HARMLESS)).toEqual([]));

test("the site's own words are matched in any casing style, and a short one only whole", () => {
  const hidden = words('customerIBAN myiban iban_1 userPin PIN pins birthDate birth_date birthdate userEmail 口座番号');
  const redact = ['iban', 'pin', 'birthDate', 'mail', '口座番号'];
  expect(hiddenAmong([...hidden, ...words('shipping spinner pinned birthplace')], { redact })).toEqual(hidden);
});

test('a site can exempt a key, and only that key', () => {
  const keys = words('secretSanta secret_santa secretSantaPassword secret');
  expect(hiddenAmong(keys, { neverRedact: ['secretSanta'] })).toEqual(['secretSantaPassword', 'secret']);
});

test.each([
  [{ name: 'Oat cookie', value: 5 }, false],
  [{ name: 'Cookie', value: 5 }, false],
  [{ name: 'The Secret Garden', value: '€12.50' }, false],
  [{ 'Oat cookie': 5 }, false],
  [{ name: 'Cookie', value: 'id=7' }, true],
  [{ name: 'secret', value: '1234' }, true],
  [{ name: 'user[password]', value: 'hunter2' }, true],
  [{ name: 'Card Number', value: '4111' }, true],
  [{ name: 'cvv', value: 123 }, true],
  [{ 'session cookie': 'id=7' }, true],
])('in %j, a value is hidden: %s', (object, isHidden) => {
  expect(Object.values(serialise(object)).includes('[redacted]')).toBe(isHidden);
});
