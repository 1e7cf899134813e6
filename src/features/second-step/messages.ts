import { defineMessages, defineProblems } from '../../common/language.js'

const messages = defineMessages({
  'secondStep.title': ['Second step', '两步验证'],
  'secondStep.totp': ['Authenticator', '身份验证器'],
  'secondStep.passkeys': ['Passkeys', '通行密钥'],
  'secondStep.recovery': ['Recovery codes', '恢复码'],
  'secondStep.on': ['On', '已开启'],
  'secondStep.off': ['Off', '未开启'],
  'secondStep.mustEnrol': [
    'Your account needs a second step at sign-in. Set one up to continue.',
    '您的账号必须开启两步验证，请设置后继续。',
  ],
  'secondStep.added.totp': [
    'Your authenticator app is set up. Any other sign-ins have ended.',
    '身份验证器已设置，其他设备上的登录均已退出。',
  ],
  'secondStep.added.passkey': [
    'Your passkey is added. Any other sign-ins have ended.',
    '通行密钥已添加，其他设备上的登录均已退出。',
  ],
  'secondStep.yourPassword': ['Your password', '您的密码'],
  'secondStep.reset': ['Reset second step', '重置两步验证'],
  'secondStep.resetTitle': ['Reset the second step of {name}?', '重置 {name} 的两步验证？'],
  'secondStep.resetEffect': [
    'Their authenticator app, passkeys and recovery codes stop working, and their sign-ins end. Their password alone then opens the account, until they set up a second step again.',
    '其身份验证器、通行密钥和恢复码将全部失效，所有登录将被退出。在重新设置两步验证之前，仅凭密码即可登录该账号。',
  ],
  'secondStep.resetCare': ['First make sure that it is really they who ask.', '请先核实确为本人提出的请求。'],
  'secondStep.outlastsPassword': [
    'Their second step stays, and a passkey still signs in. If somebody else may have used the account, reset the second step too.',
    '其两步验证保持不变，通行密钥仍可用于登录。如怀疑账号已被他人使用，请同时重置两步验证。',
  ],
  'secondStep.resetDone': ['The second step is reset.', '两步验证已重置。'],
  'secondStep.resetNothing': ['There was no second step to reset.', '该账号未开启两步验证，无需重置。'],
  'totp.scan': ['Scan this with an authenticator app', '用身份验证器扫描二维码'],
  'totp.apps': [
    'Any will do, such as Microsoft Authenticator, Google Authenticator or FreeOTP.',
    '可使用任意一款，如 Microsoft Authenticator、Google Authenticator 或 FreeOTP。',
  ],
  'totp.qr': ['QR code for an authenticator app', '供身份验证器扫描的二维码'],
  'totp.key': ['Or type this key into the app:', '也可以在应用中手动输入密钥：'],
  'totp.open': ['Open in an app on this device', '在本机的应用中打开'],
  'totp.confirm': ['Enter the code that it shows', '输入应用中显示的验证码'],
  'totp.turnOn': ['Turn on', '开启'],
  'totp.since': ['Set up', '设置时间'],
  'totp.lastUsed': ['Last used', '最近使用'],
  'totp.replace': ['Move to another app or phone', '更换应用或手机'],
  'totp.replaceHint': ['The old one works until you confirm the new one.', '确认新的验证器之前，原验证器仍然有效。'],
  'totp.replaceButton': ['Use the new one', '改用新的验证器'],
  'totp.remove': ['Remove', '移除'],
  'totp.removeTitle': ['Remove your authenticator app?', '移除身份验证器？'],
  'totp.removeEffect': [
    'Its codes stop working. Unless you have a passkey, so do your recovery codes, and your password alone opens the account.',
    '其验证码将失效。如果您没有通行密钥，恢复码也会一并失效，之后仅凭密码即可登录。',
  ],
  'totp.removed': ['Your authenticator app is removed.', '身份验证器已移除。'],
  'totp.unreadable': [
    'The server’s key has changed, so it cannot check this app’s codes. Set the app up again below.',
    '服务器的密钥已更换，无法校验此验证器的验证码。请在下方重新设置。',
  ],
  'recovery.save': [
    'Print these or write them down, and keep them apart from your phone. They are shown only now.',
    '请打印或抄写这些恢复码，并与手机分开保管。它们只显示这一次。',
  ],
  'recovery.purpose': [
    'If you lose your phone or passkey, each code signs you in once, after your password.',
    '手机或通行密钥丢失时，可在输入密码后使用恢复码登录，每个只能使用一次。',
  ],
  'recovery.saved': ['I have saved them', '我已妥善保存'],
  'recovery.left': ['You have {count|recovery code|recovery codes} left.', '您还剩 {count} 个恢复码。'],
  'recovery.renew': ['Make new codes', '生成新的恢复码'],
  'recovery.renewHint': ['The old ones then stop working.', '生成后，原有的恢复码全部失效。'],
  'code.for': ['Signing in as {name}.', '正在登录账号：{name}'],
  'code.hint': [
    'The six digits in your authenticator app, or one of your recovery codes.',
    '请输入身份验证器中的 6 位数字，或一个恢复码。',
  ],
  'code.recovery': ['Recovery code', '恢复码'],
  'code.recoveryHint': [
    'One of the codes that you saved when you set up your second step.',
    '请输入设置两步验证时保存的任意一个恢复码。',
  ],
  'code.useRecovery': ['Use a recovery code instead', '改用恢复码'],
  'code.lost': [
    'Lost them all? Ask an administrator to reset your second step.',
    '全部丢失？请联系管理员重置两步验证。',
  ],
  'code.startAgain': ['Start again', '重新登录'],
  'code.expired': ['That sign-in is no longer waiting. Please start again.', '本次登录已失效，请重新登录。'],
  'field.code': ['Code', '验证码'],
  'field.label': ['Name', '名称'],
  'event.secondStep.added': ['Second step added', '添加两步验证'],
  'event.secondStep.removed': ['Second step removed', '移除两步验证'],
  'event.secondStep.renewed': ['Recovery codes renewed', '重新生成恢复码'],
  'event.secondStep.reset': ['Second step reset', '重置两步验证'],
  'event.signin.secondStepFailed': ['Second step failed', '两步验证失败'],
  'sentence.secondStep.added': ['{person} added a second step: {method}.', '{person} 添加了两步验证方式：{method}。'],
  'sentence.secondStep.removed': [
    '{person} removed a second step: {method}.',
    '{person} 移除了两步验证方式：{method}。',
  ],
  'sentence.secondStep.renewed': ['{person} made new recovery codes.', '{person} 重新生成了恢复码。'],
  'sentence.secondStep.reset': ['{who} reset the second step of {person}.', '{who} 重置了 {person} 的两步验证。'],
  'sentence.signin.secondStepFailed': [
    'Somebody passed the first step as {person}, but failed the second.',
    '有人以 {person} 的身份通过了第一步验证，但未通过第二步。',
  ],
})

const problems = defineProblems({
  wrongCode: [
    422,
    'This code is wrong, or has been used. Try the next one, and check your phone’s clock.',
    '验证码错误或已被使用。请等待下一个验证码，并检查手机时间是否准确。',
  ],
  wrongRecoveryCode: [422, 'This is not a valid code, or it has been used.', '验证码或恢复码无效，或已被使用。'],
  totpUnreadable: [
    409,
    'The server’s key has changed, so it cannot check your app’s codes. Use a recovery code, or ask an administrator to reset your second step.',
    '服务器的密钥已更换，无法校验您的验证码。请使用恢复码，或联系管理员重置两步验证。',
  ],
  enrolmentExpired: [
    409,
    'That QR code has expired. Delete its entry in your app, and scan the new one below.',
    '该二维码已过期。请在应用中删除对应条目，再扫描下方新的二维码。',
  ],
  factorKnown: [409, 'This passkey has already been added.', '此通行密钥已添加过。'],
  secondStepRequired: [
    409,
    'Your account must have a second step. Add another before you remove this one.',
    '您的账号必须开启两步验证。请先添加其他方式，再移除此项。',
  ],
  noSecondStep: [409, 'Set up a second step first.', '请先设置两步验证。'],
  ownSecondStep: [403, 'Change your own second step on your account page.', '请在“我的账号”中修改自己的两步验证。'],
})

declare module '../../common/language.js' {
  interface Messages {
    secondStep: typeof messages
  }
  interface Problems {
    secondStep: typeof problems
  }
}
