// The system's choice of light or dark holds until the user makes another.
const KEY = 'flatwright-theme';

export function restoreTheme(): void {
  document.documentElement.style.colorScheme = localStorage.getItem(KEY) ?? '';
}

export function toggleTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  if ((localStorage.getItem(KEY) ?? system) === system) localStorage.setItem(KEY, system === 'dark' ? 'light' : 'dark');
  else localStorage.removeItem(KEY);
  restoreTheme();
}
