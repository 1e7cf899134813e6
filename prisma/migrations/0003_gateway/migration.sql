CREATE TABLE "menugate_rule" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "host" TEXT NOT NULL,
  "path" TEXT NOT NULL,
  "methods" TEXT NOT NULL DEFAULT '',
  "action" TEXT NOT NULL
);
CREATE UNIQUE INDEX "menugate_rule_host_path_methods_key" ON "menugate_rule" ("host", "path", "methods");
CREATE INDEX "menugate_rule_action_idx" ON "menugate_rule" ("action");

CREATE TABLE "menugate_token" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "name" TEXT NOT NULL,
  "digest" TEXT NOT NULL,
  "mastername" TEXT,
  "createdate" DATETIME NOT NULL,
  "lastused" DATETIME
);
CREATE UNIQUE INDEX "menugate_token_name_key" ON "menugate_token" ("name");
CREATE UNIQUE INDEX "menugate_token_digest_key" ON "menugate_token" ("digest");

CREATE TRIGGER "menugate_rule_insert_revision" AFTER INSERT ON "menugate_rule"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_rule_update_revision" AFTER UPDATE ON "menugate_rule"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_rule_delete_revision" AFTER DELETE ON "menugate_rule"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
