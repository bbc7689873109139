// The names that the code shares with `package.json`.

export const languageId = "tenon";

export const settingsSection = "tenon";
export const serverPathSetting = "tenon.server.path";
export const unicodeSettings = "tenon.unicodeInput";

export const restartCommand = "tenon.restartServer";
export const showLogCommand = "tenon.showLog";
export const showGoalsCommand = "tenon.showGoals";
export const nextGoalCommand = "tenon.nextGoal";
export const previousGoalCommand = "tenon.previousGoal";
export const showHierarchyCommand = "tenon.showHierarchy";
export const runCommand = "tenon.run";
export const openStarterCommand = "tenon.openStarter";
export const replaceAbbreviationCommand = "tenon.replaceAbbreviation";

/** Holds while a cursor is at the end of an abbreviation, which is when Tab replaces it. */
export const abbreviationContext = "tenon.atAbbreviation";
