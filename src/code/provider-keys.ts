export interface ProviderKey {
  /** What a finding calls it. */
  name: string;
  /** Its whole shape, as a regular expression without groups. */
  shape: string;
  /** Where the shape starts with no fixed text: some that every key holds, to search for first. */
  mark?: string;
  /** Masked but not reported: it opens no real account, or other text has the same shape. */
  isDoubtful?: true;
}

const HEX = '[0-9a-f]';
const PLAIN = '[A-Za-z0-9]';
const URL_SAFE = String.raw`[\w-]`;

/** Keys that secretlint does not know, and that their own shape gives away. */
export const PROVIDER_KEYS: readonly ProviderKey[] = [
  { name: 'Stripe key', shape: `[sr]k_(?:live|prod|org_live)_${PLAIN}{20,250}` },
  { name: 'Stripe test key', shape: `[sr]k_test_${PLAIN}{20,250}`, isDoubtful: true },
  { name: 'Webhook secret', shape: `whsec_[A-Za-z0-9+/]{32,100}` },
  { name: 'Google API key', shape: `AIza${URL_SAFE}{35}` },
  { name: 'Google OAuth secret', shape: `GOCSPX-${URL_SAFE}{28}` },
  { name: 'Google access token', shape: String.raw`ya29\.[\w.-]{60,2000}` },
  // The key that is left out is the published one of Azure's local emulator.
  {
    name: 'Azure storage key',
    mark: 'AccountKey=',
    shape: '(?<=AccountKey=)(?!Eby8vdM02xNOcqFl)[A-Za-z0-9+/]{86}==',
  },
  { name: 'Azure client secret', mark: 'Q~', shape: String.raw`[\w~.-]{3}[78]Q~[\w~.-]{31,34}` },
  { name: 'OpenRouter key', shape: `sk-or-v1-${HEX}{64}` },
  { name: 'xAI key', shape: `xai-${PLAIN}{80}` },
  { name: 'Perplexity key', shape: `pplx-${PLAIN}{48}` },
  { name: 'Replicate token', shape: `r8_${PLAIN}{37}` },
  { name: 'PyPI token', shape: `pypi-AgE${URL_SAFE}{50,1000}` },
  { name: 'RubyGems key', shape: `rubygems_${HEX}{48}` },
  { name: 'NuGet key', shape: 'oy2[a-z0-9]{43}' },
  { name: 'DigitalOcean token', shape: `do[opr]_v1_${HEX}{64}` },
  { name: 'Heroku key', shape: `HRKU-${URL_SAFE}{36,80}` },
  { name: 'Netlify token', shape: `nfp_${PLAIN}{36}` },
  { name: 'Supabase key', shape: `sbp_${HEX}{40}|sb_secret_${URL_SAFE}{31,40}` },
  { name: 'PlanetScale token', shape: `pscale_(?:tkn|pw|oauth)_${URL_SAFE}{32,64}` },
  {
    name: 'Terraform token',
    mark: '.atlasv1.',
    shape: String.raw`${PLAIN}{14}\.atlasv1\.${URL_SAFE}{60,70}`,
  },
  { name: 'Pulumi token', shape: `pul-${HEX}{40}` },
  {
    name: 'Doppler token',
    shape: String.raw`dp\.(?:pt|sa|ct|st(?:\.[\w-]{1,35})?)\.${PLAIN}{40,44}`,
  },
  { name: 'Postman key', shape: `PMAK-${HEX}{24}-${HEX}{34}` },
  { name: 'Sentry token', shape: String.raw`sntryu_${HEX}{64}|sntrys_eyJ[\w+/=]{60,400}` },
  { name: 'New Relic key', shape: 'NRAK-[A-Z0-9]{27}' },
  { name: 'Atlassian token', shape: String.raw`ATATT3[\w=-]{150,250}` },
  { name: 'Square token', shape: `sq0(?:atp|csp)-${URL_SAFE}{22,43}` },
  { name: 'Twilio key', shape: `SK${HEX}{32}` },
  { name: 'Mailchimp key', mark: '-us', shape: String.raw`${HEX}{32}-us\d{1,2}` },
  { name: 'Mailgun key', shape: `key-${HEX}{32}`, isDoubtful: true },
  { name: 'Brevo key', shape: `xkeysib-${HEX}{64}-${PLAIN}{16}` },
  {
    name: 'Telegram bot token',
    mark: ':AA',
    shape: String.raw`(?:bot)?\d{8,10}:AA${URL_SAFE}{33}`,
  },
  {
    name: 'Discord webhook',
    shape: String.raw`discord(?:app)?\.com/api/webhooks/\d{17,20}/${URL_SAFE}{60,80}`,
  },
];
