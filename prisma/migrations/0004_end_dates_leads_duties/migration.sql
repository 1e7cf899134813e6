ALTER TABLE "mastergroup" ADD COLUMN "expires" DATETIME;
CREATE INDEX "mastergroup_expires_idx" ON "mastergroup" ("expires");
ALTER TABLE "groupmanager" ADD COLUMN "requestable" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "menugate_lead" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "mastername" TEXT,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now'))
);
CREATE UNIQUE INDEX "menugate_lead_groupid_masterid_key" ON "menugate_lead" ("groupid", "masterid");
CREATE INDEX "menugate_lead_masterid_idx" ON "menugate_lead" ("masterid");

CREATE TABLE "menugate_request" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "reason" TEXT NOT NULL,
  "days" INTEGER,
  "status" TEXT NOT NULL DEFAULT 'open',
  "note" TEXT,
  "decidedby" TEXT,
  "decided" DATETIME,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now'))
);
CREATE INDEX "menugate_request_status_idx" ON "menugate_request" ("status");
CREATE INDEX "menugate_request_groupid_idx" ON "menugate_request" ("groupid");
CREATE INDEX "menugate_request_masterid_idx" ON "menugate_request" ("masterid");

CREATE TABLE "menugate_conflict" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "action" TEXT NOT NULL REFERENCES "action" ("action") ON DELETE CASCADE ON UPDATE CASCADE,
  "otheraction" TEXT NOT NULL REFERENCES "action" ("action") ON DELETE CASCADE ON UPDATE CASCADE,
  "reason" TEXT
);
CREATE UNIQUE INDEX "menugate_conflict_action_otheraction_key" ON "menugate_conflict" ("action", "otheraction");

CREATE TRIGGER "menugate_lead_insert_revision" AFTER INSERT ON "menugate_lead"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_lead_update_revision" AFTER UPDATE ON "menugate_lead"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_lead_delete_revision" AFTER DELETE ON "menugate_lead"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_request_insert_revision" AFTER INSERT ON "menugate_request"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_request_update_revision" AFTER UPDATE ON "menugate_request"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_request_delete_revision" AFTER DELETE ON "menugate_request"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_conflict_insert_revision" AFTER INSERT ON "menugate_conflict"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_conflict_update_revision" AFTER UPDATE ON "menugate_conflict"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "menugate_conflict_delete_revision" AFTER DELETE ON "menugate_conflict"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;

-- Most SQLite clients leave foreign keys off.
CREATE TRIGGER "groupmanager_delete_leads" AFTER DELETE ON "groupmanager"
  BEGIN
    DELETE FROM "menugate_lead" WHERE "groupid" = OLD."groupid";
    DELETE FROM "menugate_request" WHERE "groupid" = OLD."groupid";
  END;
CREATE TRIGGER "master_delete_leads" AFTER DELETE ON "master"
  BEGIN
    DELETE FROM "menugate_lead" WHERE "masterid" = OLD."id";
    DELETE FROM "menugate_request" WHERE "masterid" = OLD."id";
  END;
CREATE TRIGGER "action_delete_conflicts" AFTER DELETE ON "action"
  BEGIN DELETE FROM "menugate_conflict" WHERE OLD."action" IN ("action", "otheraction"); END;

-- Times are compared as text, so an end that plain SQL spells another way is rewritten. With no zone, it is UTC.
CREATE TRIGGER "mastergroup_insert_expires" AFTER INSERT ON "mastergroup"
  WHEN NEW."expires" <> strftime('%Y-%m-%dT%H:%M:%f+00:00', NEW."expires")
  BEGIN UPDATE "mastergroup" SET "expires" = strftime('%Y-%m-%dT%H:%M:%f+00:00', NEW."expires") WHERE "id" = NEW."id"; END;
CREATE TRIGGER "mastergroup_update_expires" AFTER UPDATE OF "expires" ON "mastergroup"
  WHEN NEW."expires" <> strftime('%Y-%m-%dT%H:%M:%f+00:00', NEW."expires")
  BEGIN UPDATE "mastergroup" SET "expires" = strftime('%Y-%m-%dT%H:%M:%f+00:00', NEW."expires") WHERE "id" = NEW."id"; END;
