ALTER TABLE "mastergroup" ADD COLUMN "expires" TIMESTAMPTZ(3);
CREATE INDEX "mastergroup_expires_idx" ON "mastergroup" ("expires");
ALTER TABLE "groupmanager" ADD COLUMN "requestable" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "menugate_lead" (
  "id" SERIAL PRIMARY KEY,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "mastername" TEXT COLLATE "C",
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX "menugate_lead_groupid_masterid_key" ON "menugate_lead" ("groupid", "masterid");
CREATE INDEX "menugate_lead_masterid_idx" ON "menugate_lead" ("masterid");

CREATE TABLE "menugate_request" (
  "id" SERIAL PRIMARY KEY,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "reason" TEXT COLLATE "C" NOT NULL,
  "days" INTEGER,
  "status" TEXT COLLATE "C" NOT NULL DEFAULT 'open',
  "note" TEXT COLLATE "C",
  "decidedby" TEXT COLLATE "C",
  "decided" TIMESTAMPTZ(3),
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now()
);
CREATE INDEX "menugate_request_status_idx" ON "menugate_request" ("status");
CREATE INDEX "menugate_request_groupid_idx" ON "menugate_request" ("groupid");
CREATE INDEX "menugate_request_masterid_idx" ON "menugate_request" ("masterid");

CREATE TABLE "menugate_conflict" (
  "id" SERIAL PRIMARY KEY,
  "action" TEXT COLLATE "C" NOT NULL REFERENCES "action" ("action") ON DELETE CASCADE ON UPDATE CASCADE,
  "otheraction" TEXT COLLATE "C" NOT NULL REFERENCES "action" ("action") ON DELETE CASCADE ON UPDATE CASCADE,
  "reason" TEXT COLLATE "C"
);
CREATE UNIQUE INDEX "menugate_conflict_action_otheraction_key" ON "menugate_conflict" ("action", "otheraction");

CREATE TRIGGER "menugate_lead_revision" BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON "menugate_lead"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "menugate_request_revision" BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON "menugate_request"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "menugate_conflict_revision" BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON "menugate_conflict"
  EXECUTE FUNCTION "menugate_raise_revision"();
