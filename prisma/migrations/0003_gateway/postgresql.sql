CREATE TABLE "menugate_rule" (
  "id" SERIAL PRIMARY KEY,
  "host" TEXT COLLATE "C" NOT NULL,
  "path" TEXT COLLATE "C" NOT NULL,
  "methods" TEXT COLLATE "C" NOT NULL DEFAULT '',
  "action" TEXT COLLATE "C" NOT NULL
);
CREATE UNIQUE INDEX "menugate_rule_host_path_methods_key" ON "menugate_rule" ("host", "path", "methods");
CREATE INDEX "menugate_rule_action_idx" ON "menugate_rule" ("action");

CREATE TABLE "menugate_token" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT COLLATE "C" NOT NULL,
  "digest" TEXT COLLATE "C" NOT NULL,
  "mastername" TEXT COLLATE "C",
  "createdate" TIMESTAMPTZ(3) NOT NULL,
  "lastused" TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX "menugate_token_name_key" ON "menugate_token" ("name");
CREATE UNIQUE INDEX "menugate_token_digest_key" ON "menugate_token" ("digest");

CREATE TRIGGER "menugate_rule_revision" BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON "menugate_rule"
  EXECUTE FUNCTION "menugate_raise_revision"();
