interface Described {
  label: string;
  help: string;
}

interface NumberSetting extends Described {
  kind: 'number';
  /** Null when the default depends on the input; `help` then says how. */
  default: number | null;
  min: number;
  max: number;
  unit?: string;
  integer?: boolean;
}

interface ChoiceSetting extends Described {
  kind: 'choice';
  default: string;
  choices: readonly string[];
}

interface SwitchSetting extends Described {
  kind: 'switch';
  default: boolean;
}

interface TextSetting extends Described {
  kind: 'text';
  default: string;
}

/** `flag` is the command line's name for it, without the dashes. */
export type SettingSpec = (NumberSetting | ChoiceSetting | SwitchSetting | TextSetting) & { flag: string };

export type SettingGroup = Record<string, SettingSpec>;

type ValueOf<Spec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Spec extends { kind: 'switch' }
    ? boolean
    : Spec extends { kind: 'text' }
      ? string
      : Spec extends { default: null }
        ? number | null
        : number;

export type ValuesOf<Group extends SettingGroup> = { -readonly [Name in keyof Group]: ValueOf<Group[Name]> };
