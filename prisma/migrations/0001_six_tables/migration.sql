CREATE TABLE "actioncolumn" (
  "actioncolumnid" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "actioncolumnname" TEXT NOT NULL,
  "icon" TEXT NOT NULL DEFAULT 'folder',
  "sortorder" INTEGER NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX "actioncolumn_actioncolumnname_key" ON "actioncolumn" ("actioncolumnname");

CREATE TABLE "action" (
  "actionid" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "action" TEXT NOT NULL,
  "actionname" TEXT NOT NULL,
  "actioncolumnid" INTEGER NOT NULL REFERENCES "actioncolumn" ("actioncolumnid") ON DELETE RESTRICT ON UPDATE CASCADE,
  "viewmode" INTEGER NOT NULL DEFAULT 0,
  "url" TEXT,
  "sortorder" INTEGER NOT NULL DEFAULT 0,
  "declared" BOOLEAN
);
CREATE UNIQUE INDEX "action_action_key" ON "action" ("action");
CREATE INDEX "action_actioncolumnid_idx" ON "action" ("actioncolumnid");

CREATE TABLE "groupmanager" (
  "groupid" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "groupname" TEXT NOT NULL,
  "groupinfo" TEXT,
  "masterid" INTEGER,
  "mastername" TEXT,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now'))
);
CREATE UNIQUE INDEX "groupmanager_groupname_key" ON "groupmanager" ("groupname");

CREATE TABLE "master" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "name" TEXT NOT NULL,
  "password" TEXT,
  "truename" TEXT,
  "sex" TEXT,
  "birthday" TEXT,
  "dept" TEXT,
  "position" TEXT,
  "position_desc" TEXT,
  "office_phone" TEXT,
  "mobile" TEXT,
  "home_phone" TEXT,
  "email" TEXT,
  "masterid" INTEGER,
  "mastername" TEXT,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now')),
  "namekey" TEXT,
  "searchtext" TEXT NOT NULL DEFAULT '',
  "disabled" BOOLEAN NOT NULL DEFAULT false,
  "mustchangepassword" BOOLEAN NOT NULL DEFAULT false,
  "language" TEXT,
  "lastsignin" DATETIME
);
CREATE UNIQUE INDEX "master_name_key" ON "master" ("name");
CREATE UNIQUE INDEX "master_namekey_key" ON "master" ("namekey");
CREATE INDEX "master_dept_idx" ON "master" ("dept");

CREATE TABLE "actiongroup" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "action" TEXT NOT NULL REFERENCES "action" ("action") ON DELETE CASCADE ON UPDATE CASCADE,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid" INTEGER,
  "mastername" TEXT,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now'))
);
CREATE UNIQUE INDEX "actiongroup_groupid_action_key" ON "actiongroup" ("groupid", "action");
CREATE INDEX "actiongroup_action_idx" ON "actiongroup" ("action");

CREATE TABLE "mastergroup" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "name" TEXT,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid2" INTEGER,
  "mastername" TEXT,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now'))
);
CREATE UNIQUE INDEX "mastergroup_groupid_masterid_key" ON "mastergroup" ("groupid", "masterid");
CREATE INDEX "mastergroup_masterid_idx" ON "mastergroup" ("masterid");

CREATE TABLE "menugate_signin" (
  "id" TEXT NOT NULL PRIMARY KEY,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "address" TEXT NOT NULL,
  "useragent" TEXT NOT NULL,
  "createdate" DATETIME NOT NULL,
  "lastseen" DATETIME NOT NULL
);
CREATE INDEX "menugate_signin_masterid_idx" ON "menugate_signin" ("masterid");

CREATE TABLE "menugate_attempt" (
  "account" TEXT NOT NULL,
  "address" TEXT NOT NULL,
  "count" INTEGER NOT NULL,
  "started" DATETIME NOT NULL,
  PRIMARY KEY ("account", "address")
);
CREATE INDEX "menugate_attempt_address_idx" ON "menugate_attempt" ("address");
CREATE INDEX "menugate_attempt_started_idx" ON "menugate_attempt" ("started");

CREATE TABLE "menugate_link" (
  "id" TEXT NOT NULL PRIMARY KEY,
  "masterid" INTEGER REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "issuerid" INTEGER,
  "expires" DATETIME NOT NULL
);
CREATE INDEX "menugate_link_masterid_idx" ON "menugate_link" ("masterid");

CREATE TABLE "menugate_audit" (
  "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  "createdate" DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%f+00:00', 'now')),
  "kind" TEXT NOT NULL,
  "actorid" INTEGER,
  "actorname" TEXT,
  "address" TEXT,
  "masterid" INTEGER,
  "groupid" INTEGER,
  "target" TEXT,
  "groupname" TEXT,
  "before" TEXT,
  "after" TEXT,
  "actorkey" TEXT NOT NULL,
  "targetkey" TEXT NOT NULL
);
CREATE INDEX "menugate_audit_masterid_idx" ON "menugate_audit" ("masterid");
CREATE INDEX "menugate_audit_groupid_idx" ON "menugate_audit" ("groupid");
CREATE INDEX "menugate_audit_actorkey_idx" ON "menugate_audit" ("actorkey");
CREATE INDEX "menugate_audit_kind_idx" ON "menugate_audit" ("kind");
CREATE INDEX "menugate_audit_createdate_idx" ON "menugate_audit" ("createdate");

CREATE TABLE "menugate_revision" (
  "id" INTEGER NOT NULL PRIMARY KEY,
  "value" BIGINT NOT NULL
);

CREATE TABLE "menugate_setting" (
  "name" TEXT NOT NULL PRIMARY KEY,
  "value" TEXT NOT NULL
);

INSERT INTO "menugate_revision" ("id", "value") VALUES (1, 0);
INSERT INTO "groupmanager" ("groupid", "groupname") VALUES (1, 'Super administrators');

-- Triggers, not application code, so that a change made with plain SQL takes effect at once too.
CREATE TRIGGER "actioncolumn_insert_revision" AFTER INSERT ON "actioncolumn"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "actioncolumn_update_revision" AFTER UPDATE ON "actioncolumn"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "actioncolumn_delete_revision" AFTER DELETE ON "actioncolumn"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "action_insert_revision" AFTER INSERT ON "action"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "action_update_revision" AFTER UPDATE ON "action"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "action_delete_revision" AFTER DELETE ON "action"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "groupmanager_insert_revision" AFTER INSERT ON "groupmanager"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "groupmanager_update_revision" AFTER UPDATE ON "groupmanager"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "groupmanager_delete_revision" AFTER DELETE ON "groupmanager"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "master_insert_revision" AFTER INSERT ON "master"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "master_update_revision" AFTER UPDATE OF "id", "name", "truename", "dept", "disabled", "mustchangepassword", "language" ON "master"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "master_delete_revision" AFTER DELETE ON "master"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "actiongroup_insert_revision" AFTER INSERT ON "actiongroup"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "actiongroup_update_revision" AFTER UPDATE ON "actiongroup"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "actiongroup_delete_revision" AFTER DELETE ON "actiongroup"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "mastergroup_insert_revision" AFTER INSERT ON "mastergroup"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "mastergroup_update_revision" AFTER UPDATE ON "mastergroup"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
CREATE TRIGGER "mastergroup_delete_revision" AFTER DELETE ON "mastergroup"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;

CREATE TRIGGER "action_insert_grant" AFTER INSERT ON "action"
  BEGIN INSERT OR IGNORE INTO "actiongroup" ("action", "groupid") VALUES (NEW."action", 1); END;

-- Most SQLite clients leave foreign keys off, and an orphaned grant would come back to life with its key.
CREATE TRIGGER "action_delete_grants" AFTER DELETE ON "action"
  BEGIN DELETE FROM "actiongroup" WHERE "action" = OLD."action"; END;
CREATE TRIGGER "groupmanager_delete_links" AFTER DELETE ON "groupmanager"
  BEGIN
    DELETE FROM "actiongroup" WHERE "groupid" = OLD."groupid";
    DELETE FROM "mastergroup" WHERE "groupid" = OLD."groupid";
  END;
CREATE TRIGGER "master_delete_links" AFTER DELETE ON "master"
  BEGIN
    DELETE FROM "mastergroup" WHERE "masterid" = OLD."id";
    DELETE FROM "menugate_signin" WHERE "masterid" = OLD."id";
    DELETE FROM "menugate_link" WHERE "masterid" = OLD."id";
  END;
CREATE TRIGGER "actioncolumn_delete_empty" BEFORE DELETE ON "actioncolumn"
  WHEN EXISTS (SELECT 1 FROM "action" WHERE "actioncolumnid" = OLD."actioncolumnid")
  BEGIN SELECT RAISE(ABORT, 'The column still has actions'); END;

-- Only the application can make the canonical name, so the old one is dropped until it does.
CREATE TRIGGER "master_rename" AFTER UPDATE OF "name" ON "master" WHEN NEW."name" <> OLD."name"
  BEGIN
    UPDATE "master" SET "namekey" = NULL WHERE "id" = NEW."id";
    UPDATE "mastergroup" SET "name" = NEW."name" WHERE "masterid" = NEW."id";
  END;

CREATE TRIGGER "master_update_signout" AFTER UPDATE OF "password", "disabled" ON "master"
  WHEN NEW."disabled" OR NEW."password" IS NOT OLD."password"
  BEGIN
    DELETE FROM "menugate_signin" WHERE "masterid" = NEW."id";
    DELETE FROM "menugate_link" WHERE "masterid" = NEW."id";
  END;

CREATE TRIGGER "menugate_audit_no_update" BEFORE UPDATE ON "menugate_audit"
  BEGIN SELECT RAISE(ABORT, 'The audit log is append-only'); END;
CREATE TRIGGER "menugate_audit_no_delete" BEFORE DELETE ON "menugate_audit"
  BEGIN SELECT RAISE(ABORT, 'The audit log is append-only'); END;
